import { Decimal } from 'decimal.js';
import type { Instance } from '../model/instance.js';
import { MOST_SLACK } from '../model/validate.js';
import { toDigits } from '../numeric/real.js';
import { PaperRelaxation } from '../relaxation/paper.js';
import { Relaxation } from '../relaxation/relaxation.js';
import { Market } from '../value/market.js';
import { type DigitsOption, digitsOf, type RelaxationOption, relaxationOf } from './options.js';

/**
 * L* over every agent who bids at most the budget and whose vector is not zero.
 *
 * `exact` gives it to `digits` digits. `paper` gives the paper's ε-accurate, δ-decreasing estimate, with at
 * least `digits` digits and all those that ε′ needs, since rounding them away would break the order.
 * As in the paper, that order holds among bids of at most B. A bid that comes down from above B adds an agent,
 * whose floor α can lower the estimate, though by less than ε.
 */
export function estimateRelaxation(instance: Instance, options: DigitsOption & RelaxationOption = {}): Decimal {
  const market = Market.of(instance, { mostDelta: MOST_SLACK });
  const digits = digitsOf(options);
  const kind = relaxationOf(options, market);
  if (market.eligible.length === 0) return new Decimal(0);
  if (kind === 'paper') return new Decimal(new PaperRelaxation(market, market.eligible).estimate(digits));
  return toDigits(new Relaxation(market, market.eligible).value(), digits, 'L*');
}
