import { isCappedBySwitch } from '../../src/api/explanation.js';
import { midpoint } from '../../src/numeric/interval.js';
import { listOf, round } from '../formats/plain-instance.js';
import type { Dice } from '../generators/dice.js';
import type { Observation } from '../laws/evidence.js';
import type { Prober } from './prober.js';

/** Up to `count` agents whose bids are worth changing: first those whom a threshold or the switch is close to. */
export function chooseAgents({ auction, outcome, market }: Observation, count: number, dice: Dice): number[] {
  const everyone = [...market.costs.keys()];
  const groups = [
    auction.payments.filter(isCappedBySwitch).map(({ agent }) => agent),
    outcome.winners,
    ...dice.shuffle([
      everyone.filter((agent) => !outcome.winners.includes(agent)),
      auction.steps.slice(-2).map(({ agent }) => agent),
      auction.switch === undefined ? [] : [auction.switch.star],
      outcome.winners,
    ]),
    dice.shuffle(outcome.winners),
  ];
  const picks = groups.filter((group) => group.length > 0).map((group) => dice.pick(group));
  return [...new Set([...picks, ...dice.shuffle(outcome.winners)])].slice(0, count);
}

/** Tries bids of one agent where the outcome can change. `extras` is how many to try beyond her threshold. */
export async function probeBids(
  prober: Prober,
  agent: number,
  tolerance: number,
  extras: number,
  dice: Dice,
): Promise<void> {
  const { instance, base } = prober.evidence;
  if (base === undefined) return;
  const { budget, delta, epsilon } = instance;
  const bid = instance.costs[agent];
  // Beyond δ, and so far beyond the tolerance that a correct subject's rounding cannot matter.
  const margin = 1.02 * delta + Math.min(100 * tolerance, tolerance + 1e-7) * budget;
  const beside = (point: number, side: 1 | -1): number => {
    const step = 10 ** Math.floor(Math.log10(margin / 5));
    return round(side * Math.ceil((side * point + margin) / step) * step, 15);
  };
  const ask = (value: number): Promise<Observation | undefined> => prober.askBid(agent, Math.max(0, value));
  const anywhere = (least: number, most: number): number => round(dice.between(least, most), 3);

  // A loser shows her threshold by winning with a low bid.
  const winning = base.wins(agent)
    ? base
    : await ask(dice.chance(0.5) ? 0 : anywhere(0, Math.min(bid, budget) / 10));
  const due = winning?.auction.payments.find((payment) => payment.agent === agent);
  const claimed = winning?.wins(agent) && winning.outcome.payments ? Number(winning.payment(agent)) : undefined;
  const threshold = claimed ?? (due && midpoint(due.amount));
  if (threshold !== undefined) for (const side of [-1, 1] as const) await ask(beside(threshold, side));

  const top = threshold ?? bid;
  const candidates = [
    0,
    budget,
    beside(budget, 1),
    beside(bid, -1),
    anywhere(0, budget),
    anywhere(top, 2 * top),
    anywhere(bid, top),
  ];
  // A small cut changes the greedy's order and little else, and a large one what the budget buys.
  const lower = [0, 0, 0.7, 0.9, 0.95].map((share) => anywhere(share * Math.min(bid, top), Math.min(bid, top)));
  const thresholds = [due?.greedyThreshold, due?.switchThreshold].flatMap((real) =>
    real === undefined ? [] : [beside(midpoint(real), dice.sign() as 1 | -1)],
  );
  // An estimate of L* that is accurate but not δ-decreasing flickers within about this distance of the switch.
  const flicker =
    due?.switchThreshold && base.auction.switch ? (epsilon / midpoint(base.auction.switch.target)) * budget : 0;
  const nearSwitch = (): number => round(top + dice.sign() * dice.magnitude(margin, flicker), 9);
  const chosen = dice.shuffle([...candidates, ...lower, ...thresholds]).slice(0, extras);
  for (const value of [...chosen, ...listOf(flicker > margin ? extras : 0, nearSwitch)]) await ask(value);
}
