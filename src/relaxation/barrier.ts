import { type FixedPoint, larger } from '../numeric/arithmetic.js';
import { cholesky, solve, type Triangle } from '../numeric/cholesky.js';
import { dampedLength, newtonSteps } from './newton.js';
import { Point, type Problem } from './point.js';
import type { FixedPrecision } from './precision.js';

const MOST_STEPS = 2000;

export interface BarrierProblem extends Problem<bigint> {
  readonly precision: FixedPrecision;
}

/**
 * The barrier method (Boyd and Vandenberghe, Convex Optimization, section 11.3): follows the maximisers of
 * L(λ) + μ·Σ ln(slack) as μ falls, and returns a strictly feasible point once its gap is at most `accuracy`.
 *
 * Each fall of μ starts along the tangent of that path. The path straightens near its end, so a fall that
 * needed little correction is followed by its square: the digits double, where a fixed factor would add a few.
 */
export function followCentralPath(problem: BarrierProblem, accuracy: bigint): Point<bigint> {
  const { f } = problem.precision;
  const lastWeight = larger(1n, accuracy / BigInt(4 * problem.agents.length + 2));
  const gentlestFall = f.of(0.1);
  let point = new Point(problem, interiorStart(problem));
  let weight = larger(
    lastWeight,
    f.dot(point.gradient, point.weights, point.weights.length) / BigInt(point.weights.length),
  );
  let fall = gentlestFall;
  let corrections = 0;

  for (let steps = 0; steps < MOST_STEPS && point.gap > accuracy; steps++) {
    newtonSteps.count++;
    const barrier = barrierAt(problem, point.weights);
    const factor = cholesky(f, hessian(f, point, barrier, weight));
    if (factor === undefined) break;
    const slopesAt = (mu: bigint): bigint[] =>
      point.gradient.map((slope, k) => slope + f.mul(mu, barrier.slopes[k]));
    const slopes = slopesAt(weight);
    const direction = solve(f, factor, slopes);
    const decrement = f.div(f.dot(slopes, direction, slopes.length), weight);

    if (decrement > fall || weight === lastWeight) {
      corrections++;
      point = new Point(problem, advance(problem, point.weights, direction, dampedLength(f, decrement)).weights);
      continue;
    }
    const nextWeight = larger(lastWeight, f.mul(weight, fall));
    const tangent = solve(f, factor, slopesAt(nextWeight));
    const { weights, length } = advance(problem, point.weights, tangent, f.one);
    weight = nextWeight + f.mul(weight - nextWeight, f.one - length);
    if (length < f.one || corrections > 4) fall = fall < f.of(0.01) ? f.sqrt(fall) : gentlestFall;
    else if (corrections <= 3) fall = larger(f.mul(fall, fall), f.div(lastWeight, weight));
    corrections = 0;
    point = new Point(problem, weights);
  }
  return point;
}

/** Everyone at one λ, which spends at most half of what the floor leaves. */
function interiorStart({ precision: { f, floor }, shares }: BarrierProblem): bigint[] {
  const total = shares.reduce((sum, share) => sum + share, 0n);
  const top = total > f.one ? f.div(f.one, total) : f.one;
  return shares.map(() => (floor + top) / 2n);
}

interface Barrier {
  /** The gradient of Σ ln(slack). */
  readonly slopes: bigint[];
  /** The curvature of the box's part, which is diagonal. */
  readonly diagonal: bigint[];
  /** The curvature of the budget's part is the outer product of this with itself. */
  readonly budget: bigint[];
}

function barrierAt({ precision: { f, floor }, shares }: BarrierProblem, weights: readonly bigint[]): Barrier {
  const unspent = f.one - f.dot(weights, shares, shares.length);
  const budget = shares.map((share) => f.div(share, unspent));
  const lower = weights.map((weight) => f.div(f.one, weight - floor));
  const upper = weights.map((weight) => f.div(f.one, f.one - weight));
  return {
    budget,
    slopes: budget.map((pull, k) => lower[k] - upper[k] - pull),
    diagonal: budget.map((_, k) => f.mul(lower[k], lower[k]) + f.mul(upper[k], upper[k])),
  };
}

function hessian(f: FixedPoint, { whitened }: Point<bigint>, barrier: Barrier, weight: bigint): Triangle<bigint> {
  return whitened.map((y, r) => {
    const pull = weight * barrier.budget[r];
    const row = whitened.slice(0, r + 1).map((other, c) => {
      const inner = f.dot(y, other, y.length);
      return (inner * inner + f.mul(pull, barrier.budget[c])) / f.one;
    });
    row[r] += f.mul(weight, barrier.diagonal[r]);
    return row;
  });
}

/** Moves along `direction` by `length`, cut back until the point is strictly feasible. */
function advance(
  { precision: { f, floor }, shares }: BarrierProblem,
  from: readonly bigint[],
  direction: readonly bigint[],
  wanted: bigint,
): { weights: bigint[]; length: bigint } {
  for (let length = wanted; ; length = (length * 3n) / 4n) {
    const weights = from.map((weight, k) => weight + f.mul(length, direction[k]));
    const inBox = weights.every((weight) => weight > floor && weight < f.one);
    if (inBox && f.dot(weights, shares, shares.length) < f.one) return { weights, length };
  }
}
