import { type Outcome, withBid } from '../../src/model/instance.js';
import type { Counterexample } from '../formats/counterexample.js';
import { listOf, round } from '../formats/plain-instance.js';
import type { CurvePoint, Finding } from '../formats/report.js';
import { referenceOutcome } from '../subjects/reference.js';
import type { Subject } from '../subjects/source.js';

const STEPS = 48;

function pointOf(bid: number, agent: number, { winners, payments }: Outcome): CurvePoint {
  const point = { bid, wins: winners.includes(agent) };
  const payment = Number(payments?.[agent]);
  return Number.isFinite(payment) ? { ...point, payment } : point;
}

/** Sweeps one agent's bid across the range that matters, for the plot of a counterexample. */
export async function sweep(
  subject: Subject,
  { instance, probes, agent: named, witness }: Counterexample,
): Promise<Finding['plot']> {
  if (instance.costs.length === 0) return undefined;
  const seen = probes.filter((probe) => probe.instance.costs.length === instance.costs.length).slice(-2);
  const agent = named ?? seen[0]?.outcome?.winners[0] ?? witness?.set[0] ?? 0;
  const due = (bid: number): CurvePoint =>
    pointOf(bid, agent, referenceOutcome(withBid(instance, agent, bid), { tolerance: 1e-9 }));
  const bids = seen.map((probe) => probe.instance.costs[agent]);
  const paid = seen.map(({ outcome }) => Math.min(2 * instance.budget, Number(outcome?.payments?.[agent] ?? 0)));
  const top = 1.25 * Math.max(...bids, ...paid, due(0).payment ?? 0) || instance.budget;
  const grid = [...new Set([...listOf(STEPS + 1, (step) => round((top * step) / STEPS, 6)), ...bids])].sort(
    (a, b) => a - b,
  );

  const points: CurvePoint[] = [];
  for (const bid of grid) {
    const { outcome, fault } = await subject.ask(withBid(instance, agent, bid));
    if (outcome !== undefined) points.push(pointOf(bid, agent, outcome));
    else if (fault.kind !== 'error') break;
  }
  return { agent, subject: points, reference: grid.map(due) };
}
