/** Float64 bounds: lo ≤ the true value ≤ hi. */
export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

/** The relative error of one float64 operation. */
export const UNIT_ROUNDOFF: number = 2 ** -53;

/** Covers whatever an underflow can lose. */
export const UNDERFLOW: number = 1e-300;

const SHRINK: number = 1 - 32 * UNIT_ROUNDOFF;
const GROW: number = 1 + 32 * UNIT_ROUNDOFF;

/** A lower bound on a value that `rounded` approximates after at most 24 roundings with no cancellation. */
export function below(rounded: number): number {
  return rounded * (rounded > 0 ? SHRINK : GROW) - UNDERFLOW;
}

/** The upper counterpart of {@link below}. */
export function above(rounded: number): number {
  return rounded * (rounded > 0 ? GROW : SHRINK) + UNDERFLOW;
}

/** Bounds on a non-negative value that `estimate` has to within `relativeError`, which may be infinite. */
export function around(estimate: number, relativeError: number): Interval {
  if (relativeError >= 1) return { lo: 0, hi: Infinity };
  return { lo: Math.max(0, below(estimate * (1 - relativeError))), hi: above(estimate * (1 + relativeError)) };
}

export function midpoint({ lo, hi }: Interval): number {
  return (lo + hi) / 2;
}
