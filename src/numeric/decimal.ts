import { Decimal } from 'decimal.js';

/** A number that means its decimal spelling: `0.1` is one tenth, not the nearest float. */
export type Numeric = number | string | Decimal;

export type Sign = -1 | 0 | 1;

// `defaults` shields us from a caller's `Decimal.set`.
const Unrounded: Decimal.Constructor = Decimal.clone({ defaults: true, precision: 1e9 });

/** A decimal whose sums and products are never rounded. Do not divide it: 1/3 would not end. */
export function exact(value: Numeric): Decimal {
  return new Unrounded(value);
}

export function exactSum(values: readonly Numeric[]): Decimal {
  return values.reduce<Decimal>((sum, value) => sum.plus(value), exact(0));
}

/** The exact order of two decimals. Rounding keeps order, so floats that differ settle it. */
export function compareDecimals(a: Numeric, b: Numeric): Sign {
  if (a === b) return 0;
  const difference = Number(a) - Number(b);
  if (difference < 0) return -1;
  if (difference > 0) return 1;
  return exact(a).comparedTo(b) as Sign;
}

/** `value` = `units` / 10^`places`, with `places` ≥ 0. */
export function splitDecimal(value: Numeric): { units: bigint; places: number } {
  if (Number.isSafeInteger(value)) return { units: BigInt(value as number), places: 0 };
  const [mantissa, exponent = '0'] = String(value).toLowerCase().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const units = BigInt(whole + fraction);
  const places = units === 0n ? 0 : fraction.length - Number(exponent);
  return places >= 0 ? { units, places } : { units: units * powerOfTen(-places), places: 0 };
}

const powersOfTen: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  powersOfTen[exponent] ??= 10n ** BigInt(exponent);
  return powersOfTen[exponent];
}
