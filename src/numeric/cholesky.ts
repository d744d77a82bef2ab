import type { Arithmetic, Scalar } from './arithmetic.js';

/** Row r holds entries 0 to r: a lower triangle, or a symmetric matrix. */
export type Triangle<T> = T[][];

/** L with L·Lᵀ = `matrix`, or nothing where rounding leaves a pivot that is not positive. */
export function cholesky<T extends Scalar>(f: Arithmetic<T>, matrix: Triangle<T>): Triangle<T> | undefined {
  const factor: Triangle<T> = [];
  for (const entries of matrix) {
    const size = factor.length;
    const row = forwardSolve(f, factor, entries);
    const pivot = f.sub(entries[size], f.dot(row, row, size));
    if (!(pivot > f.zero)) return undefined;
    row.push(f.sqrt(pivot));
    factor.push(row);
  }
  return factor;
}

/** y with L·y = `vector`. */
export function forwardSolve<T extends Scalar>(f: Arithmetic<T>, factor: Triangle<T>, vector: readonly T[]): T[] {
  const solution: T[] = [];
  let leadingZeros = true;
  for (let r = 0; r < factor.length; r++) {
    leadingZeros &&= vector[r] === f.zero;
    solution.push(leadingZeros ? f.zero : f.div(f.sub(vector[r], f.dot(solution, factor[r], r)), factor[r][r]));
  }
  return solution;
}

/** x with L·Lᵀ·x = `vector`. */
export function solve<T extends Scalar>(f: Arithmetic<T>, factor: Triangle<T>, vector: readonly T[]): T[] {
  const solution = forwardSolve(f, factor, vector);
  for (let r = factor.length - 1; r >= 0; r--) {
    solution[r] = f.div(solution[r], factor[r][r]);
    for (let c = 0; c < r; c++) solution[c] = f.sub(solution[c], f.mul(factor[r][c], solution[r]));
  }
  return solution;
}
