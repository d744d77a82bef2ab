import { type Numeric, powerOfTen, type Sign, splitDecimal } from './decimal.js';

/** An exact fraction with a positive denominator, not necessarily in lowest terms. */
export interface Rational {
  readonly num: bigint;
  readonly den: bigint;
}

export const ONE: Rational = { num: 1n, den: 1n };

export function toRational(value: Numeric): Rational {
  const { units, places } = splitDecimal(value);
  return { num: units, den: powerOfTen(places) };
}

export function product(a: Rational, b: Rational): Rational {
  return { num: a.num * b.num, den: a.den * b.den };
}

/** a / b, for b > 0. */
export function quotient(a: Rational, b: Rational): Rational {
  return { num: a.num * b.den, den: a.den * b.num };
}

export function compareRationals(a: Rational, b: Rational): Sign {
  const isAlike = a.den === b.den;
  const left = isAlike ? a.num : a.num * b.den;
  const right = isAlike ? b.num : b.num * a.den;
  return left === right ? 0 : left < right ? -1 : 1;
}

function lowestTerms({ num, den }: Rational): Rational {
  let [divisor, rest] = [num, den];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return { num: num / divisor, den: den / divisor };
}

/**
 * The sign of a·ln r − b·ln s where rational arithmetic shows it, for a, b > 0 and r, s > 1.
 * A tie is always found, so `undefined` means that the two sides differ.
 */
export function compareWeightedLogs(a: Rational, r: Rational, b: Rational, s: Rational): Sign | undefined {
  const weights = compareRationals(a, b);
  const bases = compareRationals(r, s);
  if (weights === 0) return bases;
  if (bases === 0 || bases === weights) return weights;
  const { num: p, den: q } = lowestTerms(quotient(a, b));
  return powersAreEqual(lowestTerms(r), p, lowestTerms(s), q) ? 0 : undefined;
}

/**
 * Whether r^p = s^q, for coprime p and q. That needs r = t^q and s = t^p, so Euclid's subtractions on the
 * exponents are exact divisions on the bases. Each shortens a numerator, which bounds the work by its length.
 */
function powersAreEqual(r: Rational, p: bigint, s: Rational, q: bigint): boolean {
  while (p !== q) {
    if (p < q) [r, p, s, q] = [s, q, r, p];
    if (r.num === 1n || s.num % r.num !== 0n || s.den % r.den !== 0n) return false;
    s = { num: s.num / r.num, den: s.den / r.den };
    p -= q;
  }
  return r.num === s.num && r.den === s.den;
}
