import type { Decimal } from 'decimal.js';
import { exact, type Numeric, powerOfTen, splitDecimal } from './decimal.js';

/** The two number types that iterations run on. JavaScript's own `<` orders both. */
export type Scalar = number | bigint;

/** Rounded arithmetic, so that one solver serves float64 and any higher precision. */
export interface Arithmetic<T extends Scalar> {
  readonly zero: T;
  readonly one: T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  sqrt(a: T): T;
  /** The dot product of the first `length` entries. */
  dot(a: readonly T[], b: readonly T[], length: number): T;
  of(value: number): T;
  toNumber(value: T): number;
}

export const FLOAT: Arithmetic<number> = {
  zero: 0,
  one: 1,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  sqrt: Math.sqrt,
  dot(a, b, length) {
    let sum = 0;
    for (let i = 0; i < length; i++) sum += a[i] * b[i];
    return sum;
  },
  of: (value) => value,
  toNumber: (value) => value,
};

/**
 * Decimal fixed point on BigInt: n stands for n / 10^places. Sums are exact, and every other operation
 * truncates once, by less than a unit. In matrix loops it is an order of magnitude faster than decimal.js.
 */
export class FixedPoint implements Arithmetic<bigint> {
  readonly zero: bigint = 0n;
  readonly one: bigint;

  constructor(readonly places: number) {
    this.one = powerOfTen(places);
  }

  add(a: bigint, b: bigint): bigint {
    return a + b;
  }

  sub(a: bigint, b: bigint): bigint {
    return a - b;
  }

  mul(a: bigint, b: bigint): bigint {
    return (a * b) / this.one;
  }

  div(a: bigint, b: bigint): bigint {
    return (a * this.one) / b;
  }

  sqrt(a: bigint): bigint {
    return integerSqrt(a * this.one);
  }

  dot(a: readonly bigint[], b: readonly bigint[], length: number): bigint {
    let sum = 0n;
    for (let i = 0; i < length; i++) if (a[i] !== 0n) sum += a[i] * b[i];
    return sum / this.one;
  }

  of(value: Numeric): bigint {
    const { units, places } = splitDecimal(value);
    return places <= this.places
      ? units * powerOfTen(this.places - places)
      : units / powerOfTen(places - this.places);
  }

  /** The float itself, truncated, and not its decimal spelling. For one from 0 to 2. */
  ofBinary(value: number): bigint {
    const shift = Math.min(1000, 60 - Math.floor(Math.log2(value)));
    return (BigInt(Math.ceil(value * 2 ** shift)) * this.one) >> BigInt(shift);
  }

  /** To within three roundings. */
  toNumber(value: bigint): number {
    const quotient = Number(value) / Number(this.one);
    return Number.isFinite(quotient) && quotient !== 0 ? quotient : Number(`${value}e-${this.places}`);
  }

  toDecimal(value: bigint): Decimal {
    return exact(`${value}e-${this.places}`);
  }
}

/** ⌊√n⌋, by Newton's iteration from above. */
function integerSqrt(n: bigint): bigint {
  if (n === 0n) return 0n;
  const halfShift = BigInt(Math.max(0, 2 * n.toString(16).length - 48));
  let root = BigInt(Math.ceil(Math.sqrt(Number(n >> (2n * halfShift))) + 2)) << halfShift;
  for (;;) {
    const next = (root + n / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

export function larger<T extends Scalar>(a: T, b: T): T {
  return a > b ? a : b;
}

export function clamp<T extends Scalar>(value: T, least: T, most: T): T {
  return value < least ? least : value > most ? most : value;
}

/** An exact dot product. */
export function integerDot(sparse: readonly bigint[], dense: readonly bigint[]): bigint {
  let sum = 0n;
  for (let i = 0; i < sparse.length; i++) if (sparse[i] !== 0n) sum += sparse[i] * dense[i];
  return sum;
}
