import { type Arithmetic, FLOAT, type Scalar } from '../numeric/arithmetic.js';
import { cholesky, solve } from '../numeric/cholesky.js';
import type { Point } from './point.js';
import { FLOAT_RESOLUTION } from './precision.js';

export interface Direction<T> {
  /** One entry for each free agent. */
  readonly direction: T[];
  /** The squared Newton decrement. */
  readonly decrement: T;
}

/** Newton's equations for the free agents. The last of them pays for what the others do, at their `rates`. */
interface Equations<T> {
  readonly whitened: readonly T[][];
  readonly gradient: readonly T[];
  readonly rates: readonly T[];
  readonly slopes: readonly T[];
}

/**
 * Newton's direction among `free`, keeping the budget. `roughly` solves for it in float64: the slopes still have
 * full precision, so the step gains about a dozen digits, at a tenth of the cost.
 */
export function newtonDirection<T extends Scalar>(
  point: Point<T>,
  free: readonly number[],
  roughly: boolean,
): Direction<T> | undefined {
  const { shares, precision } = point.problem;
  const { f } = precision;
  // The dearest pays, which keeps every rate at most 1.
  const payer = free.reduce((a, b) => (shares[b] > shares[a] ? b : a));
  const others = free.filter((k) => k !== payer);
  const rates = others.map((k) => f.div(shares[k], shares[payer]));
  const slopes = others.map((k, i) => f.sub(point.gradient[k], f.mul(rates[i], point.gradient[payer])));
  const whitened = [...others, payer].map((k) => point.whitened(k));
  const gradient = [...others, payer].map((k) => point.gradient[k]);

  const rounded = (values: readonly T[]): number[] => values.map((value) => f.toNumber(value));
  const direction = roughly
    ? solveEquations(FLOAT, FLOAT_RESOLUTION, {
        whitened: whitened.map(rounded),
        gradient: rounded(gradient),
        rates: rounded(rates),
        slopes: rounded(slopes),
      })?.map((entry) => f.of(Number.isFinite(entry) ? entry : 0))
    : solveEquations(f, precision.resolution, { whitened, gradient, rates, slopes });
  if (direction === undefined || direction.every((entry) => entry === f.zero)) return undefined;
  const decrement = f.dot(slopes, direction, others.length);
  direction.splice(free.indexOf(payer), 0, f.sub(f.zero, f.dot(rates, direction, others.length)));
  return { direction, decrement };
}

function solveEquations<T extends Scalar>(
  f: Arithmetic<T>,
  ridge: T,
  { whitened, gradient, rates, slopes }: Equations<T>,
): T[] | undefined {
  const payer = rates.length;
  const curvature = (a: number, b: number): T => {
    const inner = f.dot(whitened[a], whitened[b], whitened[a].length);
    return f.mul(inner, inner);
  };
  const withPayer = whitened.map((_, i) => curvature(i, payer));
  const hessian = rates.map((rate, i) => {
    const towardPayer = f.sub(withPayer[i], f.mul(rate, withPayer[payer]));
    const row: T[] = [];
    for (let j = 0; j <= i; j++) {
      row.push(f.sub(curvature(i, j), f.add(f.mul(rate, withPayer[j]), f.mul(rates[j], towardPayer))));
    }
    // Equal or collinear vectors make L flat in some directions. The ridge sends those steps to the box.
    row[i] = f.add(row[i], f.mul(ridge, f.add(gradient[i], f.mul(f.mul(rate, rate), gradient[payer]))));
    return row;
  });
  const factor = cholesky(f, hessian);
  return factor && solve(f, factor, slopes);
}
