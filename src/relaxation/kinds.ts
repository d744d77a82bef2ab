import type { Market } from '../value/market.js';
import { PaperRelaxation } from './paper.js';
import { Relaxation } from './relaxation.js';

/** `exact` decides the switch on L* itself; `paper` uses the paper's ε-accurate, δ-decreasing solver. */
export type RelaxationKind = 'exact' | 'paper';

/** Over nobody L* is 0, and the paper's α and ε′ are not defined. */
export function relaxationOver(market: Market, pool: readonly number[], kind: RelaxationKind): Relaxation {
  return kind === 'paper' && pool.length > 0 ? new PaperRelaxation(market, pool) : new Relaxation(market, pool);
}
