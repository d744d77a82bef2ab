import { InputError } from '../errors.js';
import type { Numeric } from '../numeric/decimal.js';
import { compareDecimals } from '../numeric/decimal.js';
import type { Outcome } from './instance.js';
import { numberProblem, preview } from './numbers.js';

/** Any float64 may be a payment, however wrong, so this is wider than an instance's limit. */
const PAYMENT_EXPONENT = 324;

/** Checks the shape of an outcome for `agents` agents, and returns a copy with its winners in rising order. */
export function parseOutcome(value: unknown, agents: number): Outcome {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError('outcome', `must be an object with winners and payments, but is ${preview(value)}`);
  }
  const { winners, payments } = value as Record<string, unknown>;
  const outcome = {
    winners: isRising(winners, agents) ? winners.map((agent) => agent + 0) : parseWinners(winners, agents),
  };
  return payments === undefined || payments === null
    ? outcome
    : { winners: outcome.winners, payments: parsePayments(payments, agents) };
}

/** Arrays, typed arrays and sets all serve as lists. */
function entriesOf(field: string, value: unknown): unknown[] {
  if (typeof value === 'object' && value !== null && Symbol.iterator in value)
    return [...(value as Iterable<unknown>)];
  throw new InputError(field, `must be a list, but is ${preview(value)}`);
}

/** The usual reply, which needs no sorting and no search for a repeat. */
function isRising(value: unknown, agents: number): value is number[] {
  if (!Array.isArray(value)) return false;
  for (let k = 0; k < value.length; k++)
    if (!Number.isInteger(value[k]) || value[k] >= agents || value[k] <= (k === 0 ? -1 : value[k - 1]))
      return false;
  return true;
}

function parseWinners(value: unknown, agents: number): number[] {
  const winners = new Set<number>();
  entriesOf('winners', value).forEach((entry, k) => {
    const agent =
      typeof entry !== 'string' || numberProblem(entry) !== undefined || compareDecimals(entry, Number(entry)) !== 0
        ? entry
        : Number(entry);
    if (typeof agent !== 'number' || !Number.isInteger(agent) || agent < 0 || agent >= agents) {
      throw new InputError(`winners[${k}]`, `must be a zero-based index below ${agents}, but is ${preview(entry)}`);
    }
    if (winners.has(agent)) throw new InputError(`winners[${k}]`, `repeats agent ${agent}`);
    winners.add(agent + 0);
  });
  return [...winners].sort((a, b) => a - b);
}

function parsePayments(value: unknown, agents: number): Numeric[] {
  const payments = entriesOf('payments', value);
  if (payments.length !== agents) {
    throw new InputError(
      'payments',
      `must have one entry for each of the ${agents} agents, but has ${payments.length}`,
    );
  }
  return payments.map((payment, agent) => {
    const problem = numberProblem(payment, PAYMENT_EXPONENT);
    if (problem === undefined) return typeof payment === 'number' ? payment : String(payment);
    const hint = payment === null ? ' (JavaScript writes NaN and Infinity as null)' : '';
    throw new InputError(`payments[${agent}]`, problem + hint);
  });
}
