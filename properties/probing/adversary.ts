import { type PlainInstance, round } from '../formats/plain-instance.js';
import type { PropertyName } from '../formats/property-names.js';
import type { LowerBound } from '../formats/report.js';
import type { Claims } from '../laws/claims.js';
import type { Evidence } from '../laws/evidence.js';
import type { Rows } from '../settings/setting.js';
import type { Prober } from './prober.js';

const [HIGH_BID, LOW_BID] = [60, 40];

/** The paper's lower bound: e₁ and e₂ both bid B/2 + η. ε is too small to excuse any ratio below 2. */
export function adversaryInstance({ ratio = 2, setting }: Claims): PlainInstance {
  const epsilon = ratio < 2 ? round(Math.min(0.001, (2 - ratio) / 10), 1) : 0.001;
  return {
    budget: 100,
    costs: [HIGH_BID, HIGH_BID],
    features: setting.equalPair as Rows,
    delta: 0.001,
    epsilon,
  };
}

/** Then a winner lowers her bid to B/2 − η, so that both fit in the budget. */
export async function playAdversary(prober: Prober): Promise<void> {
  const first = await prober.ask({ instance: prober.evidence.instance });
  for (const winner of first?.outcome.winners ?? []) await prober.askBid(winner, LOW_BID);
}

/** What the adversary showed: a broken property or a ratio of 2. Nothing where the properties for that are off. */
export function lowerBoundShown(
  { observations, instance }: Evidence,
  broken: readonly PropertyName[],
): LowerBound | undefined {
  const property = broken.find((name) => name !== 'approximation' && name !== 'conformance');
  if (property !== undefined) return { broken: property, instance, message: `The adversary broke ${property}.` };
  const idle = observations.find(({ outcome }) => outcome.winners.length === 0);
  if (idle !== undefined)
    return { instance: idle.instance, message: 'The adversary found an unbounded ratio: nobody wins.' };
  const halved = observations.slice(1).find(({ outcome }) => outcome.winners.length === 1);
  if (halved === undefined) return undefined;
  const message = `The adversary forced a ratio of 2: bids of ${halved.instance.costs.join(' and ')} fit in a budget of 100, and one wins.`;
  return { ratio: 2, instance: halved.instance, message };
}
