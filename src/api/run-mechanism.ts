import { Decimal } from 'decimal.js';
import { type Branch, holdAuction, type Progress } from '../mechanism/auction.js';
import type { Instance } from '../model/instance.js';
import { MOST_SLACK } from '../model/validate.js';
import { toDigits } from '../numeric/real.js';
import { Market } from '../value/market.js';
import { worthOf } from '../value/value.js';
import { type Explanation, explain, isCappedBySwitch } from './explanation.js';
import { type DigitsOption, digitsOf, type RelaxationOption, relaxationOf } from './options.js';
import { roundPayments } from './rounding.js';

export interface MechanismOptions extends DigitsOption, RelaxationOption {
  /** Adds an `explanation` to the result. */
  readonly explain?: boolean;
}

export interface MechanismResult {
  readonly branch: Branch;
  /** In rising order. */
  readonly winners: number[];
  /** One an agent. None is below its winner's bid, and their sum is within the budget. */
  readonly payments: Decimal[];
  /** V(winners). */
  readonly value: Decimal;
  /** The winners whose payment the switch sets, below their greedy threshold. */
  readonly cappedBySwitch: number[];
  readonly explanation?: Explanation;
}

/**
 * Runs the mechanism. Every decision is proved, and every amount is within one unit of its last digit.
 *
 * @throws InputError for a malformed instance or option.
 * @throws UndecidedError where a comparison is still open at the precision cap.
 */
export function runMechanism(instance: Instance, options: MechanismOptions = {}): MechanismResult {
  return runOnMarket(Market.of(instance, { mostDelta: MOST_SLACK }), options);
}

export function runOnMarket(market: Market, options: MechanismOptions, onProgress?: Progress): MechanismResult {
  const digits = digitsOf(options);
  const auction = holdAuction(market, relaxationOf(options, market), onProgress);
  const agentsOf = (payments: readonly { agent: number }[]): number[] =>
    payments.map(({ agent }) => agent).sort((a, b) => a - b);
  const winners = agentsOf(auction.payments);
  return {
    branch: auction.branch,
    winners,
    payments: roundPayments(market, auction.payments, digits, onProgress),
    value: winners.length === 0 ? new Decimal(0) : toDigits(worthOf(market.value, winners), digits, 'the value'),
    cappedBySwitch: agentsOf(auction.payments.filter(isCappedBySwitch)),
    ...(options.explain && { explanation: explain(market, auction) }),
  };
}
