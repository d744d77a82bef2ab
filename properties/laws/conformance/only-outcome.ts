import type { Market } from '../../../src/value/market.js';
import { otherEligibilities } from './conformance.js';
import { Leeway } from './leeway.js';
import { LooseGreedy } from './loose-greedy.js';
import { LooseSwitch } from './loose-switch.js';

/**
 * Whether the paper allows no other winners than the reference's, and no payment further than the tolerance from
 * its. It errs toward false. Ties, ε at the switch and δ on a capped payment each allow more.
 */
export function allowsOneOutcome(market: Market, winners: readonly number[], tolerance: number): boolean {
  if (!otherEligibilities(market, tolerance).next().done) return false;
  if (market.eligible.length === 0) return true;
  const leeway = new Leeway(market, tolerance);
  const switches = LooseSwitch.stars(market, leeway).map((star) => new LooseSwitch(market, star, leeway));
  if (switches.some((choice) => choice.mayPickStar())) return switches.length === 1 && !switches[0].mayPickGreedy();

  const greedy = new LooseGreedy(market, leeway, winners);
  const hasOnePayment = (agent: number): boolean => {
    const threshold = greedy.threshold(agent, 'every run');
    const ranges = switches.map((choice) => choice.cap(agent, threshold));
    const width = Math.max(...ranges.map(({ most }) => most.hi)) - Math.min(...ranges.map(({ least }) => least.lo));
    return threshold.isComplete && width <= leeway.money.lo;
  };
  return greedy.mustChoose() && winners.every(hasOnePayment);
}
