// Singer's proportional share on the whole budget, for an additive value. It is good only where all bids are small.
import type { PlainInstance } from 'edp-verify/suite';

export default function auction({ budget, costs, features }: PlainInstance): {
  winners: number[];
  payments: number[];
} {
  const values = features.map(([value]) => value);
  const rateOf = (agent: number): number => costs[agent] / values[agent];
  const order = [...costs.keys()].filter((agent) => values[agent] > 0).sort((a, b) => rateOf(a) - rateOf(b));
  const winners: number[] = [];
  let worth = 0;
  for (const agent of order) {
    if (rateOf(agent) * (worth + values[agent]) > budget) break;
    winners.push(agent);
    worth += values[agent];
  }
  const firstLoser = order.at(winners.length);
  const rate = Math.min(budget / worth, firstLoser === undefined ? Infinity : rateOf(firstLoser));
  const payments = costs.map(() => 0);
  for (const agent of winners) payments[agent] = rate * values[agent];
  return { winners, payments };
}
