import { compareRationals } from '../numeric/rational.js';
import { type Real, remembered, times } from '../numeric/real.js';
import { type RelaxationKind, relaxationOver } from '../relaxation/kinds.js';
import type { Relaxation } from '../relaxation/relaxation.js';
import type { Market } from '../value/market.js';
import { worthOf } from '../value/value.js';
import { C } from './constant.js';

/** Far above the rounding error of a sum of squares. */
const NORM_MARGIN = 1e-12;

/** Step 2: i*, the eligible agent with the largest V({i}), which is the longest vector. Ties go to the first. */
export function mostValuable({ eligible, vectors }: Market): number {
  const { squaredNorms, fastPath } = vectors;
  const longest = eligible.reduce((most, agent) => Math.max(most, squaredNorms[agent]), 0);
  return eligible
    .filter((agent) => !fastPath || squaredNorms[agent] >= longest * (1 - NORM_MARGIN))
    .reduce((best, agent) =>
      compareRationals(vectors.squaredNorm(agent), vectors.squaredNorm(best)) > 0 ? agent : best,
    );
}

/** Step 3: L* over everyone but i*, against C·V({i*}). */
export class Switch {
  readonly starValue: Real;
  /** C·V({i*}). */
  readonly target: Real;
  readonly rivals: readonly number[];
  readonly relaxation: Relaxation;

  constructor(
    market: Market,
    readonly star: number,
    kind: RelaxationKind = 'exact',
  ) {
    this.starValue = worthOf(market.value, [star]);
    this.target = remembered(times(C, this.starValue));
    this.rivals = market.eligible.filter((agent) => agent !== star);
    this.relaxation = relaxationOver(market, this.rivals, kind);
  }

  picksGreedy(): boolean {
    // No rival adds more than V({i*}), so it takes more than C of them.
    return this.rivals.length > C.lo && this.relaxation.reaches(this.target);
  }

  /** The largest bid with which `agent` leaves the greedy in charge; nothing if that is `ceiling` or more. */
  threshold(agent: number, ceiling: number): Real | undefined {
    return agent === this.star ? undefined : this.relaxation.largestBid(agent, this.target, ceiling);
  }
}
