import { above, UNIT_ROUNDOFF } from '../numeric/interval.js';
import { climb, rebalance } from '../relaxation/newton.js';
import { Point, rank } from '../relaxation/point.js';
import { floatPrecision, NO_FLOOR } from '../relaxation/precision.js';
import type { FloatInformation } from '../value/information/float-information.js';
import type { Market } from '../value/market.js';
import type { SearchNode } from './node.js';

/**
 * By submodularity, agents add at most the sum of their present gains. This bounds that sum twice: by the
 * fractional knapsack, and by the `mostAffordable` largest gains. Tight where vectors are nearly orthogonal.
 */
export function additiveBound(gains: readonly number[], shares: readonly number[], mostAffordable: number): number {
  const byRatio = [...gains.keys()].sort((a, b) => gains[b] / shares[b] - gains[a] / shares[a] || 0);
  let price = 0;
  let left = 1;
  for (const k of byRatio) {
    left -= shares[k];
    if (left >= 0) continue;
    price = gains[k] / shares[k];
    break;
  }
  // The dual form holds for any price, so rounding in the order above costs no proof.
  const margin = 1 + 2 * (gains.length + 16) * UNIT_ROUNDOFF;
  const knapsack = gains.reduce((sum, gain, k) => sum + Math.max(0, gain * margin - price * shares[k]), price);
  const largest = mostAffordable < gains.length ? gains.toSorted((a, b) => b - a).slice(0, mostAffordable) : gains;
  return above(
    margin *
      Math.min(
        knapsack,
        largest.reduce((sum, gain) => sum + gain, 0),
      ),
  );
}

/** For the information value: the relaxation of a node, climbed until it is below `goal` or cannot get there. Tight where vectors overlap. */
export function relax(
  market: Market,
  node: SearchNode,
  shares: readonly number[],
  merits: readonly number[],
  goal: number,
): Point<number> {
  const problem = {
    precision: floatPrecision(market, NO_FLOOR, node.float as FloatInformation),
    agents: node.free,
    shares,
  };
  const guess = node.free.map((agent) => node.weights?.get(agent) ?? 0);
  const start = new Point(problem, rebalance(problem, guess, rank(problem, merits)));
  return climb(start, (point) => point.upper < goal || point.gap < 0.3 * (point.value.lo - goal));
}
