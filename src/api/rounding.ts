import { Decimal } from 'decimal.js';
import type { Payment } from '../mechanism/payments.js';
import { exact, exactSum } from '../numeric/decimal.js';
import { narrow } from '../numeric/real.js';
import type { Market } from '../value/market.js';

const ZERO: Decimal = new Decimal(0);

/**
 * One payment an agent, each within one unit of its last digit. As rounded, none is below its bid and their
 * sum is within the budget. Where `digits` digits cannot do both, the payments that need it get more.
 */
export function roundPayments(market: Market, payments: readonly Payment[], digits: number): Decimal[] {
  const { costs, budget } = market.instance;
  const entries = payments.map(({ agent, amount }) => {
    const { lo, hi } = narrow(amount, digits, `the payment of agent ${agent}`);
    const bid = exact(costs[agent]);
    const nearest = hi.toSignificantDigits(digits);
    const least = bid.gt(lo) ? bid : lo;
    const down = least.toSignificantDigits(digits, Decimal.ROUND_DOWN);
    const isDownNear = (): boolean => hi.minus(down).lte(`1e${down.e - digits + 1}`);
    return {
      preferred: nearest.gte(bid) ? nearest : bid.toSignificantDigits(digits, Decimal.ROUND_UP),
      // Never above the true payment, and the true payments are within the budget.
      safe: (): Decimal => (down.gte(bid) && isDownNear() ? down : least),
    };
  });
  const preferred = entries.map((entry) => entry.preferred);
  const rounded = exactSum(preferred).lte(budget) ? preferred : entries.map((entry) => entry.safe());
  const byAgent = costs.map(() => ZERO);
  payments.forEach(({ agent }, k) => {
    byAgent[agent] = new Decimal(rounded[k]);
  });
  return byAgent;
}
