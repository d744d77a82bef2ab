import { clamp, type FixedPoint, larger } from '../numeric/arithmetic.js';
import { cholesky, solve, type Triangle } from '../numeric/cholesky.js';
import { newtonSteps } from './newton.js';
import { Point, type Problem } from './point.js';
import type { FixedPrecision } from './precision.js';

const MOST_STEPS = 3000;

export interface BarrierProblem extends Problem<bigint> {
  readonly precision: FixedPrecision;
}

/**
 * The barrier method (Boyd and Vandenberghe, Convex Optimization, chapter 11): follows the maximisers of
 * L(λ) + μ·Σ ln(slack) as μ falls, and returns a strictly feasible point once its gap is at most `accuracy`.
 *
 * The Newton steps are primal-dual, so one step a value of μ is enough. The path straightens near its end,
 * where μ falls to the power 1.5 a step. A fixed factor would need steps in proportion to the digits.
 *
 * Lists of slacks and prices run over the n floors, then the n ceilings, then the budget.
 */
export function followCentralPath(problem: BarrierProblem, accuracy: bigint): Point<bigint> {
  const { f } = problem.precision;
  const constraints = BigInt(2 * problem.agents.length + 1);
  const lastLevel = larger(1n, accuracy / (4n * constraints));
  let point = new Point(problem, interiorStart(problem));
  const firstLevel = larger(lastLevel, point.gap / constraints);
  let prices = slacksAt(problem, point.weights).map((slack) => f.div(firstLevel, slack));

  for (let steps = 0; steps < MOST_STEPS && point.gap > accuracy; steps++) {
    newtonSteps.count++;
    const slacks = slacksAt(problem, point.weights);
    const stiffness = prices.map((price, k) => f.div(price, slacks[k]));
    const factor = cholesky(f, hessian(problem, point, stiffness));
    if (factor === undefined) break;

    const stepToward = (mu: bigint): { move: bigint[]; priceMove: bigint[]; room: bigint } => {
      const pulls = slacks.map((slack) => f.div(mu, slack));
      const move = solve(f, factor, barrierGradient(problem, point, pulls));
      const slackMove = [...move, ...move.map((entry) => -entry), -f.dot(move, problem.shares, move.length)];
      const priceMove = prices.map((price, k) => pulls[k] - price - f.mul(stiffness[k], slackMove[k]));
      return { move, priceMove, room: longestStep(f, [...slacks, ...prices], [...slackMove, ...priceMove]) };
    };
    const level = larger(f.dot(slacks, prices, slacks.length), point.gap) / constraints;
    const steepestFall = clamp(f.sqrt(f.div(level, firstLevel)), 1n, f.of(0.01));
    // Mehrotra's rule: aim as low as a step toward μ = 0 would have had room for.
    const shortfall = f.one - clamp(stepToward(0n).room, 0n, f.one);
    const fall = clamp(f.mul(shortfall, shortfall), steepestFall, f.of(0.5));
    const { move, priceMove, room } = stepToward(larger(lastLevel, f.mul(level, fall)));
    const length = clamp(f.mul(room, f.one - fall / 4n), 0n, f.one);

    const weights = point.weights.map((weight, k) => weight + f.mul(length, move[k]));
    if (slacksAt(problem, weights).some((slack) => slack <= 0n)) break;
    prices = prices.map((price, k) => price + f.mul(length, priceMove[k]));
    point = new Point(problem, weights);
  }
  return point;
}

/** Everyone at one λ, halfway from the floor to what the budget allows. */
function interiorStart({ precision: { f, floor }, shares }: BarrierProblem): bigint[] {
  const total = shares.reduce((sum, share) => sum + share, 0n);
  const top = total > f.one ? f.div(f.one, total) : f.one;
  return shares.map(() => (floor + top) / 2n);
}

function slacksAt({ precision: { f, floor }, shares }: BarrierProblem, weights: readonly bigint[]): bigint[] {
  const unspent = f.one - f.dot(weights, shares, shares.length);
  return [...weights.map((weight) => weight - floor), ...weights.map((weight) => f.one - weight), unspent];
}

function barrierGradient(
  { precision: { f }, shares }: BarrierProblem,
  point: Point<bigint>,
  pulls: readonly bigint[],
): bigint[] {
  const n = shares.length;
  return point.gradient.map((slope, k) => slope + pulls[k] - pulls[n + k] - f.mul(pulls[2 * n], shares[k]));
}

function hessian(
  { precision: { f }, shares }: BarrierProblem,
  point: Point<bigint>,
  stiffness: readonly bigint[],
): Triangle<bigint> {
  const n = shares.length;
  const whitened = shares.map((_, k) => point.whitened(k));
  return whitened.map((y, r) => {
    const ofBudget = f.mul(stiffness[2 * n], shares[r]);
    const row = whitened.slice(0, r + 1).map((other, c) => {
      const inner = f.dot(y, other, y.length);
      return (inner * inner + ofBudget * shares[c]) / f.one;
    });
    row[r] += stiffness[r] + stiffness[n + r];
    return row;
  });
}

/** How far positive `values` can go along `moves`, up to 2. */
function longestStep(f: FixedPoint, values: readonly bigint[], moves: readonly bigint[]): bigint {
  return moves.reduce((room, move, k) => (move < 0n ? clamp(f.div(values[k], -move), 0n, room) : room), 2n * f.one);
}
