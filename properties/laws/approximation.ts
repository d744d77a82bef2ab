import { GUARANTEED_RATIO } from '../../src/mechanism/constant.js';
import type { Instance } from '../../src/model/instance.js';
import type { Sign } from '../../src/numeric/decimal.js';
import { above, midpoint } from '../../src/numeric/interval.js';
import { compareRationals, product, type Rational, toRational } from '../../src/numeric/rational.js';
import { compare, plus, type Real, realOf, times } from '../../src/numeric/real.js';
import { additiveBound } from '../../src/optimum/bounds.js';
import { searchOptimum } from '../../src/optimum/branch-and-bound.js';
import { Relaxation } from '../../src/relaxation/relaxation.js';
import { exactSetOf, worthOf } from '../../src/value/value.js';
import { show, showSet } from './amounts.js';
import type { Observation } from './evidence.js';
import { type Law, outcomeLaw } from './law.js';

/** A count, not a time, so that the same seed gives the same report. */
const MOST_NODES = 3000;

/** Whether V(`set`) > ratio·V(`winners`) + ε, where V is rational and the two sides can be equal. */
function exactExcess({ market, outcome }: Observation<Instance>, set: readonly number[], ratio: number): Sign {
  const grade = (agents: readonly number[]): Rational => exactSetOf(market.value, agents).grade();
  const [scaled, epsilon] = [product(toRational(ratio), grade(outcome.winners)), toRational(market.epsilon)];
  return compareRationals(grade(set), {
    num: scaled.num * epsilon.den + epsilon.num * scaled.den,
    den: scaled.den * epsilon.den,
  });
}

/** An affordable set that is worth more than `allowed`, 'none' if none is, or nothing if the search gave up. */
function findBetterSet(seen: Observation<Instance>, allowed: Real, ratio?: number): number[] | 'none' | undefined {
  const { market } = seen;
  const { eligible, costs, budget, kind } = market;
  const empty = market.value.floatSet();
  const values = eligible.map((agent) => above(empty.gain(agent) * (1 + empty.error)));
  const shares = eligible.map((agent) => costs[agent] / budget);
  if (additiveBound(values, shares, eligible.length) <= allowed.lo) return 'none';
  const { set, upper = Infinity } = seen.goodSet;
  if (upper <= allowed.lo) return 'none';

  const beats = (agents: readonly number[]): boolean => {
    const exactly =
      kind === 'information' || ratio === undefined ? undefined : () => exactExcess(seen, agents, ratio);
    return (
      compare(worthOf(market.value, agents), allowed, 'whether a set breaks the approximation bound', exactly) > 0
    );
  };
  if (beats(set)) return set.toSorted((a, b) => a - b);
  if (kind === 'information' && new Relaxation(market, eligible).bounds(allowed).hi <= allowed.lo) return 'none';

  const mostNodes = Math.min(MOST_NODES, (100 * MOST_NODES) / eligible.length);
  const shouldStop = (nodes: number, best: Real): boolean => nodes >= mostNodes || best.lo > allowed.hi;
  const found = searchOptimum(market, { shouldStop, worthless: allowed.lo });
  if (beats(found.set)) return found.set;
  return found.finished ? 'none' : undefined;
}

export const approximation: Law = outcomeLaw(
  { name: 'approximation', statement: 'OPT ≤ (C + 1)·V(winners) + ε, or the ratio claimed in place of C + 1.' },
  (seen, { ratio }) => {
    const {
      outcome: { winners },
      market,
    } = seen;
    if (market.eligible.length === 0) return [];
    const claimed = ratio === undefined ? GUARANTEED_RATIO : realOf(ratio);
    const achieved = seen.worth;
    const allowed = plus(times(claimed, achieved), realOf(market.epsilon));
    const set = findBetterSet(seen, allowed, ratio);
    if (set === undefined) return { reason: 'optimum-unknown' };
    if (set === 'none') return [];

    const value = midpoint(worthOf(market.value, set));
    const own = achieved.lo === 0 ? 0 : midpoint(achieved);
    const factor = own === 0 ? '' : `, ${show(value / own, 6)} times as much`;
    const message =
      `The winners ${showSet(winners)} are worth ${show(own, 6)}, but the affordable set ${showSet(set)} is worth ` +
      `${show(value, 6)}${factor}. The claim is at most ${show(midpoint(claimed), 6)} times, plus ε = ${show(market.epsilon)}.`;
    return [{ message, amount: value - midpoint(allowed), witness: { set, value } }];
  },
);
