import type { Arithmetic } from '../numeric/arithmetic.js';
import { clamp, larger, type Scalar } from '../numeric/arithmetic.js';
import type { Bounds } from './precision.js';
import type { Solution } from './solution.js';

export interface Crossing<T extends Scalar> {
  /** Proved bounds on the share. */
  readonly share: Bounds<T>;
  /** The last solution tried, as a start for a higher precision. */
  readonly solution: Solution<T>;
}

/**
 * The largest share of the budget, in [0, 1], that `agent` can bid with L* still at least `target`; 0 if there
 * is none. L* falls in her share with slope −ν·λ, so Newton's method proposes each bid to try. Only a proved
 * comparison moves an end of the `bracket`, so what a lower precision has proved is kept.
 */
export function findCrossing<T extends Scalar>(
  start: Solution<T>,
  agent: number,
  target: Bounds<T>,
  first: T,
  bracket: Bounds<T>,
): Crossing<T> {
  const { f, bits } = start.point.problem.precision;
  const scaled = (value: T, factor: number): T => f.mul(value, f.of(factor));
  const middle = (a: T, b: T): T => scaled(f.add(a, b), 0.5);
  const distance = (a: T, b: T): T => larger(f.sub(a, b), f.sub(b, a));
  const goal = middle(target.lo, target.hi);
  const tried = new Set<T>();
  let { lo, hi } = bracket;
  let share: T = first;
  let solution = start;
  /** The last step, if it was Newton's. */
  let stride: T | undefined;
  /** L* once she has dropped out. */
  let plateau: T | undefined;

  // A bisection follows any Newton step that fails, so this many steps exhaust the precision.
  while (tried.size < 4 * bits && lo < hi && !tried.has(share)) {
    tried.add(share);
    solution = solution.withShare(agent, share).solve();
    const lower: T = solution.lower;
    const upper: T = solution.upper ?? lower;
    if (lower >= target.hi) lo = share;
    else if (solution.upper !== undefined && upper < target.lo) hi = share;

    const [level, slope] = [middle(lower, upper), solution.slopeOf(agent)];
    const isWide = lo > f.zero && hi > scaled(lo, 4);
    let next: T = isWide ? f.mul(f.sqrt(lo), f.sqrt(hi)) : middle(lo, hi);
    let step: T | undefined;
    if (slope > f.zero) {
      const root = f.add(share, f.div(f.mul(f.sub(level, goal), stretch(f, level, goal, plateau)), slope));
      // No comparison nearer to the root than this can be proved at this precision.
      const blur = f.div(f.add(f.sub(upper, lower), f.sub(target.hi, target.lo)), slope);
      if (larger(distance(root, lo), distance(root, hi)) <= scaled(blur, 3)) break;
      // Aim just past the root, on the side where the bracket is still wide.
      const aim = clamp(f.sub(root, lo) > f.sub(hi, root) ? f.sub(root, blur) : f.add(root, blur), lo, hi);
      // Near the bid at which she drops out the slope vanishes, and Newton's steps can cycle. They must shrink.
      const isConverging =
        stride === undefined || distance(aim, share) <= larger(scaled(stride, 0.5), scaled(blur, 4));
      if (isConverging && !tried.has(aim)) [next, step] = [aim, distance(aim, share)];
    } else if (share === lo) next = tried.has(hi) ? next : hi;
    else if (share !== hi) break;
    else {
      plateau = level;
      // A Newton step that lands on the plateau has overshot by little, beside its own length.
      if (stride !== undefined) next = larger(next, f.sub(hi, f.mul(stride, f.sqrt(f.div(stride, hi)))));
      else if (!tried.has(lo)) next = lo;
    }
    [share, stride] = [next, step];
  }
  return { share: { lo, hi }, solution };
}

/** L* meets its plateau as a parabola does, where plain Newton steps only halve the distance. Its root is straight. */
function stretch<T extends Scalar>(f: Arithmetic<T>, level: T, goal: T, plateau: T | undefined): T {
  if (plateau === undefined || level <= plateau) return f.one;
  const share = f.div(larger(f.zero, f.sub(goal, plateau)), f.sub(level, plateau));
  return f.div(f.of(2), f.add(f.one, f.sqrt(share)));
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
