import type { Rational } from './rational.js';

/** Bounds on a number, as multiples of 2^−`bits`. */
export interface BinaryBounds {
  readonly lo: bigint;
  readonly hi: bigint;
}

/**
 * ln(a/b) for b ≤ a ≤ 2b, as 2·atanh(t) with t = (a − b)/(a + b) ≤ 1/3. Every step rounds down. A power of t is then
 * short by under 2 units, a term by under 3, and the tail that is dropped is under 3 more.
 */
function logNearOne(a: bigint, b: bigint, bits: bigint): BinaryBounds {
  let power = ((a - b) << bits) / (a + b);
  const square = (power * power) >> bits;
  let [sum, odd] = [0n, 1n];
  for (; power > 0n; odd += 2n) {
    sum += power / odd;
    power = (power * square) >> bits;
  }
  return { lo: 2n * sum, hi: 2n * sum + 3n * odd + 6n };
}

const logsOfTwo: Map<bigint, BinaryBounds> = new Map();

/** ln r for r ≥ 1, in binary fixed point. It is some thirty times quicker than decimal.js. */
export function logarithm({ num, den }: Rational, bits: bigint): BinaryBounds {
  const halvings = BigInt((num / den).toString(2).length - 1);
  const rest = logNearOne(num, den << halvings, bits);
  if (halvings === 0n) return rest;
  const two = logsOfTwo.get(bits) ?? logNearOne(2n, 1n, bits);
  logsOfTwo.set(bits, two);
  return { lo: rest.lo + halvings * two.lo, hi: rest.hi + halvings * two.hi };
}
