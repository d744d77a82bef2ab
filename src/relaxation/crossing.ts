import { clamp, larger, type Scalar } from '../numeric/arithmetic.js';
import type { Bounds } from './precision.js';
import type { Solution } from './solution.js';

const MOST_STEPS = 120;

export interface Crossing<T extends Scalar> {
  /** Proved bounds on the share. */
  readonly share: Bounds<T>;
  /** The last solution tried, as a start for a higher precision. */
  readonly solution: Solution<T>;
}

/**
 * The largest share of the budget, in [0, 1], that `agent` can bid with L* still at least `target`; 0 if there
 * is none. L* falls in her share with slope −ν·λ, so Newton's method proposes each bid to try. Only a proved
 * comparison moves an end of the bracket.
 */
export function findCrossing<T extends Scalar>(
  start: Solution<T>,
  agent: number,
  target: Bounds<T>,
  first: T,
): Crossing<T> {
  const { f } = start.point.problem.precision;
  const scaled = (value: T, factor: number): T => f.mul(value, f.of(factor));
  const middle = (a: T, b: T): T => scaled(f.add(a, b), 0.5);
  const distance = (a: T, b: T): T => larger(f.sub(a, b), f.sub(b, a));
  const tried = new Set<T>();
  let lo: T = f.zero;
  let hi: T = f.one;
  let share: T = first;
  let stride: T = f.of(2);
  let solution = start;

  while (tried.size < MOST_STEPS && lo < hi && !tried.has(share)) {
    tried.add(share);
    solution = solution.withShare(agent, share).solve();
    const lower: T = solution.lower;
    const upper: T = solution.upper ?? lower;
    if (lower >= target.hi) lo = share;
    else if (solution.upper !== undefined && upper < target.lo) hi = share;

    const slope = solution.slopeOf(agent);
    let next: T = middle(lo, hi);
    if (slope > f.zero) {
      const root = f.add(share, f.div(f.sub(middle(lower, upper), middle(target.lo, target.hi)), slope));
      // No comparison nearer to the root than this can be proved at this precision.
      const blur = f.div(f.add(f.sub(upper, lower), f.sub(target.hi, target.lo)), slope);
      if (larger(distance(root, lo), distance(root, hi)) <= scaled(blur, 3)) break;
      // Aim just past the root, on the side where the bracket is still wide.
      const aim = clamp(f.sub(root, lo) > f.sub(hi, root) ? f.sub(root, blur) : f.add(root, blur), lo, hi);
      // Near the bid at which she drops out the slope vanishes, and Newton's steps can cycle. They must shrink.
      const isConverging = distance(aim, share) <= larger(scaled(stride, 0.5), scaled(blur, 4));
      if (isConverging && !tried.has(aim)) next = aim;
    }
    stride = distance(next, share);
    share = next;
  }
  return { share: { lo, hi }, solution };
}

/**
 * A far better first share for `findCrossing` than `first`, which float64 found. Near its maximum L is flat, so a
 * rough λ gives twice its own digits of the crossing, and nothing has to be solved to the end. It proves nothing.
 */
export function approachCrossing<T extends Scalar>(
  start: Solution<T>,
  agent: number,
  target: T,
  first: T,
  bracket: Bounds<T>,
): { share: T; solution: Solution<T> } {
  const { f } = start.point.problem.precision;
  const corrected = (share: T, solution: Solution<T>): T => {
    const slope = solution.slopeOf(agent);
    const root = slope > f.zero ? f.add(share, f.div(f.sub(solution.lower, target), slope)) : share;
    return clamp(root, bracket.lo, bracket.hi);
  };
  const nearer = corrected(first, start.withShare(agent, first));
  const solution = start.withShare(agent, nearer).improved();
  return { share: corrected(nearer, solution), solution };
}
