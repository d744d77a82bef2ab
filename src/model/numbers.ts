import { Decimal } from 'decimal.js';
import { InputError } from '../errors.js';
import { exact, type Numeric } from '../numeric/decimal.js';
import { LIMITS } from './instance.js';

const DECIMAL_SPELLING: RegExp = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,9})?$/;

/** A short, single-line picture of a value that came from outside. */
export function preview(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (value === undefined) return 'nothing';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null && !Decimal.isDecimal(value)) return 'an object';
  const text = String(value);
  const short = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return typeof value === 'string' ? JSON.stringify(short) : short;
}

/** What keeps `value` from being a decimal within the limits, if anything. */
export function numberProblem(value: unknown, maxExponent: number = LIMITS.exponent): string | undefined {
  if (typeof value === 'number' && (value === 0 || isOrdinary(value))) return undefined;
  const isNumeric = typeof value === 'number' || typeof value === 'string' || Decimal.isDecimal(value);
  const mantissa = isNumeric ? DECIMAL_SPELLING.exec(String(value))?.[1] : undefined;
  if (mantissa === undefined) return `must be a finite number, but is ${preview(value)}`;
  const digits = mantissa.replace('.', '').replace(/^0+/, '').length;
  if (digits > LIMITS.digitsInNumber) return `has ${digits} digits; the limit is ${LIMITS.digitsInNumber}`;
  if (digits === 0 || isOrdinary(Number(value)) || Math.abs(exact(value as Numeric).e) <= maxExponent)
    return undefined;
  return `${preview(value)} has an exponent beyond ±${maxExponent}`;
}

function isOrdinary(value: number): boolean {
  const size = Math.abs(value);
  return size > 1e-99 && size < 1e99;
}

/** Returns an option that must be a whole number in a range. */
export function wholeNumber(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(name, `must be a whole number from ${least} to ${most}, but is ${preview(value)}`);
}

/** Returns an option that must be a finite number above zero. */
export function positiveNumber(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 0) return value;
  throw new InputError(name, `must be a number above 0, but is ${preview(value)}`);
}
