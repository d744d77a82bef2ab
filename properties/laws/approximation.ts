import { GUARANTEED_RATIO } from '../../src/mechanism/constant.js';
import { above, midpoint } from '../../src/numeric/interval.js';
import { compare, plus, type Real, realOf, times } from '../../src/numeric/real.js';
import { additiveBound } from '../../src/optimum/bounds.js';
import { searchOptimum } from '../../src/optimum/branch-and-bound.js';
import { goodAffordableSet } from '../../src/optimum/heuristic.js';
import { Relaxation } from '../../src/relaxation/relaxation.js';
import type { Market } from '../../src/value/market.js';
import { worthOf } from '../../src/value/value.js';
import { show, showSet } from './amounts.js';
import { type Law, outcomeLaw } from './law.js';

/** A count, not a time, so that the same seed gives the same report. */
const MOST_NODES = 3000;

/** An affordable set that is worth more than `allowed`, 'none' if none is, or nothing if the search gave up. */
function findBetterSet(market: Market, allowed: Real): number[] | 'none' | undefined {
  const { eligible, vectors, costs, budget } = market;
  const values = eligible.map((agent) => above(Math.log1p(vectors.squaredNorms[agent]) * (1 + 1e-12)));
  if (
    additiveBound(
      values,
      eligible.map((agent) => costs[agent] / budget),
      eligible.length,
    ) <= allowed.lo
  )
    return 'none';

  const beats = (value: Real): boolean =>
    compare(value, allowed, 'whether a set breaks the approximation bound') > 0;
  const { set } = goodAffordableSet(market);
  if (beats(worthOf(market.value, set))) return set.sort((a, b) => a - b);
  if (new Relaxation(market, eligible).bounds(allowed).hi <= allowed.lo) return 'none';

  const shouldStop = (nodes: number, best: Real): boolean => nodes >= MOST_NODES || best.lo > allowed.hi;
  const found = searchOptimum(market, { shouldStop, worthless: allowed.lo });
  if (beats(found.value)) return found.set;
  return found.finished ? 'none' : undefined;
}

export const approximation: Law = outcomeLaw(
  { name: 'approximation', statement: 'OPT ≤ (C + 1)·V(winners) + ε, or the ratio claimed in place of C + 1.' },
  ({ outcome: { winners }, market }, { ratio }) => {
    if (market.eligible.length === 0) return [];
    const claimed = ratio === undefined ? GUARANTEED_RATIO : realOf(ratio);
    const achieved = worthOf(market.value, winners);
    const allowed = plus(times(claimed, achieved), realOf(market.epsilon));
    const set = findBetterSet(market, allowed);
    if (set === undefined || set === 'none') return set && [];

    const value = midpoint(worthOf(market.value, set));
    const own = achieved.lo === 0 ? 0 : midpoint(achieved);
    const factor = own === 0 ? '' : `, ${show(value / own, 6)} times as much`;
    const message =
      `The winners ${showSet(winners)} are worth ${show(own, 6)}, but the affordable set ${showSet(set)} is worth ` +
      `${show(value, 6)}${factor}. The claim is at most ${show(midpoint(claimed), 6)} times, plus ε = ${show(market.epsilon)}.`;
    return [{ message, amount: value - midpoint(allowed), witness: { set, value } }];
  },
);
