import { type Arithmetic, clamp, type Scalar } from '../numeric/arithmetic.js';
import { newtonDirection } from './direction.js';
import { Point, type Problem } from './point.js';

/** How many agents leave each end of the range in one step. */
const RELEASED_AT_ONCE = 3;

/** Newton steps taken in this process. Benchmarks read it; no decision does. */
export const newtonSteps: { count: number } = { count: 0 };

/**
 * Climbs L from `start` by Newton's method on the fractional λᵢ, until the point is optimal or `isEnough`.
 * It only proposes points: if it stalls, the bounds of the last one are wide, but they still hold.
 */
export function climb<T extends Scalar>(start: Point<T>, isEnough?: (point: Point<T>) => boolean): Point<T> {
  let point = start;
  let blocked = false;
  for (let step = 0; step < 100 + 10 * start.weights.length; step++) {
    if (point.isOptimal || isEnough?.(point)) break;
    const roughly = step < start.problem.precision.roughSteps;
    // After hitting the box, finish with the fractional agents first, or the path zigzags.
    const move: Move<T> | undefined =
      (blocked ? newtonMove(point, fractional(point), roughly) : undefined) ??
      newtonMove(point, [...fractional(point), ...released(point)], roughly) ??
      newtonMove(point, bestExchange(point), false);
    if (move === undefined) break;
    newtonSteps.count++;
    blocked = move.blocked;
    point = new Point(point.problem, rebalance(point.problem, move.weights, point.ranking));
  }
  return point;
}

/** `weights`, changed to spend the budget exactly, or as nearly as the box allows. Fractional agents give first. */
export function rebalance<T extends Scalar>(
  problem: Problem<T>,
  weights: readonly T[],
  ranking: readonly number[],
): T[] {
  const { shares, precision } = problem;
  const { f, floor } = precision;
  const balanced = weights.map((weight, k) => (shares[k] > f.zero ? weight : f.one));
  let left = f.sub(f.one, f.dot(balanced, shares, shares.length));
  const negligible = f.mul(precision.resolution, f.of(0.125));
  if (left < negligible && f.sub(f.zero, left) < negligible) return balanced;
  const order = left > f.zero ? ranking : ranking.toReversed();
  const isFractional = (k: number): boolean => weights[k] > floor && weights[k] < f.one;
  for (const k of [...order.filter(isFractional), ...order.filter((k) => !isFractional(k))]) {
    const wanted = f.add(balanced[k], f.div(left, shares[k]));
    const allowed = clamp(wanted, floor, f.one);
    left = f.sub(left, f.mul(f.sub(allowed, balanced[k]), shares[k]));
    balanced[k] = allowed;
    if (allowed === wanted) break;
  }
  return balanced;
}

function fractional<T extends Scalar>({ ranking, weights, problem }: Point<T>): number[] {
  return ranking.filter((k) => weights[k] > problem.precision.floor && weights[k] < problem.precision.f.one);
}

/** The stretch of the ranking that is out of order: from the best who could rise to the worst who could fall. */
function disorder<T extends Scalar>({ ranking, weights, problem }: Point<T>): number[] {
  const first = ranking.findIndex((k) => weights[k] < problem.precision.f.one);
  const last = ranking.findLastIndex((k) => weights[k] > problem.precision.floor);
  return first < 0 ? [] : ranking.slice(first, last + 1);
}

/** Those at an end of the range who are on the wrong side of the fractional agents' price. */
function released<T extends Scalar>(point: Point<T>): number[] {
  const { f, floor } = point.problem.precision;
  const stretch = disorder(point);
  const price = stretch.findIndex((k) => point.weights[k] > floor && point.weights[k] < f.one);
  const [ahead, behind] = price < 0 ? [stretch, stretch] : [stretch.slice(0, price), stretch.slice(price)];
  return [
    ...ahead.filter((k) => point.weights[k] <= floor).slice(0, RELEASED_AT_ONCE),
    ...behind.filter((k) => point.weights[k] >= f.one).slice(-RELEASED_AT_ONCE),
  ];
}

function bestExchange<T extends Scalar>(point: Point<T>): number[] {
  const stretch = disorder(point);
  return stretch.length < 2 ? [] : [stretch[0], stretch[stretch.length - 1]];
}

interface Move<T> {
  readonly weights: T[];
  /** Whether the box cut the step short. */
  readonly blocked: boolean;
}

function newtonMove<T extends Scalar>(
  point: Point<T>,
  free: readonly number[],
  roughly: boolean,
): Move<T> | undefined {
  const { f, floor } = point.problem.precision;
  const newton = free.length < 2 ? undefined : newtonDirection(point, free, roughly);
  if (newton === undefined) return undefined;
  const { direction, decrement } = newton;
  const end = (i: number): T => (direction[i] > f.zero ? f.one : floor);
  const movable = free.filter((k, i) => point.weights[k] !== end(i));
  if (movable.length < free.length) return newtonMove(point, movable, roughly);

  let length = dampedLength(f, decrement);
  let blocker = -1;
  free.forEach((k, i) => {
    const room = direction[i] === f.zero ? f.one : f.div(f.sub(end(i), point.weights[k]), direction[i]);
    if (room < length) [length, blocker] = [room, i];
  });
  const weights = [...point.weights];
  free.forEach((k, i) => {
    const moved = clamp(f.add(weights[k], f.mul(length, direction[i])), floor, f.one);
    weights[k] = i === blocker ? end(i) : moved;
  });
  return { weights, blocked: blocker >= 0 };
}

/** A step length that is sure to improve a self-concordant function, given the squared Newton decrement. */
function dampedLength<T extends Scalar>(f: Arithmetic<T>, decrement: T): T {
  return decrement < f.of(0.0625) ? f.one : f.div(f.one, f.add(f.one, f.sqrt(decrement)));
}
