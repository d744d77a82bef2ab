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
  const { bits } = start.point.problem.precision;
  const search = new CrossingSearch(start, agent, target, bracket);
  let step: Step<T> | undefined = { share: first };
  // A bisection follows any Newton step that fails, so this many steps exhaust the precision.
  for (let count = 0; count < 4 * bits && step !== undefined && search.isOpenAt(step.share); count++) {
    search.solveAt(step.share);
    step = search.stepAfter(step);
  }
  return { share: { lo: search.lo, hi: search.hi }, solution: search.solution };
}

/** A share to try, and the length of the step to it if that was Newton's. */
interface Step<T> {
  readonly share: T;
  readonly stride?: T;
}

class CrossingSearch<T extends Scalar> {
  lo: T;
  hi: T;
  private readonly f: Arithmetic<T>;
  private readonly tried: Set<T> = new Set();
  /** L* once she has dropped out. */
  private plateau?: T;

  constructor(
    public solution: Solution<T>,
    private readonly agent: number,
    private readonly target: Bounds<T>,
    bracket: Bounds<T>,
  ) {
    this.f = solution.point.problem.precision.f;
    this.lo = bracket.lo;
    this.hi = bracket.hi;
  }

  isOpenAt(share: T): boolean {
    return this.lo < this.hi && !this.tried.has(share);
  }

  /** Moves an end of the bracket to `share`, if the solution there proves on which side it lies. */
  solveAt(share: T): void {
    this.tried.add(share);
    this.solution = this.solution.withShare(this.agent, share).solve();
    const { lower, upper } = this.solution;
    if (lower >= this.target.hi) this.lo = share;
    else if (upper !== undefined && upper < this.target.lo) this.hi = share;
  }

  /** Nothing where this precision can narrow the bracket no further. */
  stepAfter(last: Step<T>): Step<T> | undefined {
    const slope = this.solution.slopeOf(this.agent);
    if (slope > this.f.zero) return this.newtonStep(last, slope);
    // She is out already and L* still reaches the target, so it does at any higher bid.
    if (last.share === this.lo) return { share: this.tried.has(this.hi) ? this.bisection : this.hi };
    return last.share === this.hi ? this.stepOffPlateau(last) : undefined;
  }

  private newtonStep({ share, stride }: Step<T>, slope: T): Step<T> | undefined {
    const { f, lo, hi, target, level } = this;
    const { lower, upper = lower } = this.solution;
    const goal = this.middle(target.lo, target.hi);
    const root = f.add(share, f.div(f.mul(f.sub(level, goal), stretch(f, level, goal, this.plateau)), slope));
    // No comparison nearer to the root than this can be proved at this precision.
    const blur = f.div(f.add(f.sub(upper, lower), f.sub(target.hi, target.lo)), slope);
    if (larger(this.distance(root, lo), this.distance(root, hi)) <= this.scaled(blur, 3)) return undefined;
    // Aim just past the root, on the side where the bracket is still wide.
    const aim = clamp(f.sub(root, lo) > f.sub(hi, root) ? f.sub(root, blur) : f.add(root, blur), lo, hi);
    const length = this.distance(aim, share);
    // Near the bid at which she drops out the slope vanishes, and Newton's steps can cycle. They must shrink.
    const isConverging = stride === undefined || length <= larger(this.scaled(stride, 0.5), this.scaled(blur, 4));
    return isConverging && !this.tried.has(aim) ? { share: aim, stride: length } : { share: this.bisection };
  }

  private stepOffPlateau({ stride }: Step<T>): Step<T> {
    const { f, lo, hi } = this;
    this.plateau = this.level;
    if (stride === undefined) return { share: this.tried.has(lo) ? this.bisection : lo };
    // A Newton step that lands on the plateau has overshot by little, beside its own length.
    const overshoot = f.mul(stride, f.sqrt(f.div(stride, hi)));
    return { share: larger(this.bisection, f.sub(hi, overshoot)) };
  }

  /** L* at the last share, as near as it is known. */
  private get level(): T {
    const { lower, upper = lower } = this.solution;
    return this.middle(lower, upper);
  }

  /** A bracket that spans orders of magnitude is halved in those. */
  private get bisection(): T {
    const { f, lo, hi } = this;
    const isWide = lo > f.zero && hi > this.scaled(lo, 4);
    return isWide ? f.mul(f.sqrt(lo), f.sqrt(hi)) : this.middle(lo, hi);
  }

  private scaled(value: T, factor: number): T {
    return this.f.mul(value, this.f.of(factor));
  }

  private middle(a: T, b: T): T {
    return this.scaled(this.f.add(a, b), 0.5);
  }

  private distance(a: T, b: T): T {
    return larger(this.f.sub(a, b), this.f.sub(b, a));
  }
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
