import { type Outcome, withBid } from '../../src/model/instance.js';
import type { Counterexample } from '../formats/counterexample.js';
import { listOf, round } from '../formats/plain-instance.js';
import type { CurvePoint, Finding } from '../formats/report.js';
import { isLarge } from '../generators/shrinking/arbitrary.js';
import { hasConformance } from '../laws/claims.js';
import type { Session } from '../probing/session.js';
import { referenceOutcome } from '../subjects/reference.js';
import type { Subject } from '../subjects/source.js';
import { isFatal } from '../subjects/subject.js';

const STEPS = 48;

function pointOf(bid: number, agent: number, { winners, payments }: Outcome): CurvePoint {
  const point = { bid, wins: winners.includes(agent) };
  const payment = Number(payments?.[agent]);
  return Number.isFinite(payment) ? { ...point, payment } : point;
}

/** Sweeps one agent's bid across the range that matters, for the plot of a counterexample. */
export async function sweep(
  session: Session,
  subject: Subject,
  { instance, probes, agent: named, witness }: Counterexample,
): Promise<Finding['plot']> {
  const isLost = probes.some(({ fault }) => fault !== undefined && isFatal(fault));
  if (instance.costs.length === 0 || isLarge(instance) || isLost) return undefined;
  const seen = probes.filter((probe) => probe.instance.costs.length === instance.costs.length).slice(-2);
  const agent = named ?? seen[0]?.outcome?.winners[0] ?? witness?.set[0] ?? 0;
  const due = (bids: readonly number[]): CurvePoint[] =>
    hasConformance(session.claims)
      ? bids.map((bid) => pointOf(bid, agent, referenceOutcome(withBid(instance, agent, bid), { tolerance: 1e-9 })))
      : [];
  const bids = seen.map((probe) => probe.instance.costs[agent]);
  const paid = seen.map(({ outcome }) => Math.min(2 * instance.budget, Number(outcome?.payments?.[agent] ?? 0)));
  const top = 1.25 * Math.max(...bids, ...paid, due([0])[0]?.payment ?? 0) || instance.budget;
  const grid = [...new Set([...listOf(STEPS + 1, (step) => round((top * step) / STEPS, 6)), ...bids])].sort(
    (a, b) => a - b,
  );

  const { observations } = await session.probe(instance, subject, async (prober) => {
    await prober.ask({ instance });
    for (const bid of grid) await prober.askBid(agent, bid);
  });
  const points = observations.map((reply) => pointOf(reply.instance.costs[agent], agent, reply.outcome));
  return { agent, subject: points.sort((a, b) => a.bid - b.bid), reference: due(grid) };
}
