import { Decimal } from 'decimal.js';
import type { Progress } from '../mechanism/auction.js';
import type { Payment } from '../mechanism/payments.js';
import { LIMITS } from '../model/instance.js';
import type { Numeric } from '../numeric/decimal.js';
import { exact, exactSum } from '../numeric/decimal.js';
import type { DecimalBounds } from '../numeric/real.js';
import { narrow } from '../numeric/real.js';
import type { Market } from '../value/market.js';

const ZERO: Decimal = new Decimal(0);

/** The ways to write one payment, none of which is below its bid. */
class Spellings {
  private readonly bounds: DecimalBounds;
  /** Enough to round down and stay at her bid. */
  private readonly mostDigits: number;

  constructor(
    payment: Payment,
    private readonly bid: Decimal,
    private readonly digits: number,
  ) {
    this.mostDigits = Math.max(digits + 1, bid.precision());
    const working = Math.min(LIMITS.outputDigits + 1, this.mostDigits);
    this.bounds = narrow(payment.amount, working, `the payment of agent ${payment.agent}`);
  }

  nearest(wanted: number): Decimal {
    const digits = Math.min(wanted, this.mostDigits);
    const nearest = this.bounds.hi.toSignificantDigits(digits);
    return nearest.gte(this.bid) ? nearest : this.bid.toSignificantDigits(digits, Decimal.ROUND_UP);
  }

  /** Never above the true payment. Nothing where that takes more digits. */
  down(wanted: number): Decimal | undefined {
    const digits = Math.min(wanted, this.mostDigits);
    const { lo, hi } = this.bounds;
    const down = (this.bid.gt(lo) ? this.bid : lo).toSignificantDigits(digits, Decimal.ROUND_DOWN);
    const isNear = digits > this.digits || hi.minus(down).lte(`1e${down.e - digits + 1}`);
    return down.gte(this.bid) && isNear ? down : undefined;
  }
}

/** It ends, since the true payments are within the budget, and rounding down works once the bids' digits fit. */
function withinBudget(spellings: readonly Spellings[], budget: Numeric, digits: number): Decimal[] {
  const nearest = spellings.map((entry) => entry.nearest(digits));
  if (exactSum(nearest).lte(budget)) return nearest;
  const settled = spellings.map((entry) => entry.down(digits));
  for (let more = digits; ; more++) {
    const closest = spellings.map((entry, k) => settled[k] ?? entry.nearest(more));
    if (exactSum(closest).lte(budget)) return closest;
    const lowered = spellings.map((entry, k) => settled[k] ?? entry.down(more));
    if (lowered.every((amount) => amount !== undefined)) return lowered;
  }
}

/**
 * One payment an agent, each within one unit of its last digit. As rounded, none is below its bid and their
 * sum is within the budget. Where `digits` digits cannot do both, the payments that need it get as few more as do.
 */
export function roundPayments(
  market: Market,
  payments: readonly Payment[],
  digits: number,
  onProgress?: Progress,
): Decimal[] {
  const { costs, budget } = market.instance;
  const spellings = payments.map((payment, k) => {
    onProgress?.('digits', k / payments.length);
    return new Spellings(payment, exact(costs[payment.agent]), digits);
  });
  const byAgent = costs.map(() => ZERO);
  withinBudget(spellings, budget, digits).forEach((amount, k) => {
    byAgent[payments[k].agent] = new Decimal(amount);
  });
  return byAgent;
}
