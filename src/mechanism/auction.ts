import { type Real, realOf } from '../numeric/real.js';
import type { RelaxationKind } from '../relaxation/kinds.js';
import type { Market } from '../value/market.js';
import { type Candidate, Greedy } from './greedy.js';
import { greedyPayment, type Payment } from './payments.js';
import { mostValuable, Switch } from './switch.js';

/** Who decides: nobody is eligible, i* wins alone, or the greedy runs. */
export type Branch = 'empty' | 'singleton' | 'greedy';

export interface Step extends Candidate {
  readonly limit: Real;
  readonly accepted: boolean;
}

/** The mechanism's decisions on one market, each of them proved. Amounts are not yet rounded. */
export interface Auction {
  readonly branch: Branch;
  readonly switch?: Switch;
  /** Every agent that the greedy considered, the refused one included. */
  readonly steps: readonly Step[];
  /** One a winner, in the order in which they were taken. */
  readonly payments: readonly Payment[];
}

/** Hears what share of a stage is done. */
export type Progress = (stage: 'thresholds' | 'digits', share: number) => void;

/** Algorithm 1 of the paper, with its threshold payments. */
export function holdAuction(market: Market, relaxation: RelaxationKind = 'exact', onProgress?: Progress): Auction {
  if (market.eligible.length === 0) return { branch: 'empty', steps: [], payments: [] };

  const theSwitch = new Switch(market, mostValuable(market), relaxation);
  if (!theSwitch.picksGreedy()) {
    const payment = { agent: theSwitch.star, amount: realOf(market.instance.budget) };
    return { branch: 'singleton', switch: theSwitch, steps: [], payments: [payment] };
  }

  const payments: Payment[] = [];
  const total = onProgress === undefined ? 0 : runGreedy(market).length;
  const steps = runGreedy(market, (greedy, agent) => {
    // A later winner has a shorter run ahead of her.
    onProgress?.('thresholds', 1 - (1 - payments.length / total) ** 2);
    payments.push(greedyPayment(greedy, theSwitch, agent));
  });
  return { branch: 'greedy', switch: theSwitch, steps, payments };
}

/** Step 4 alone. `beforeTaking` sees the run just before each winner joins. */
export function runGreedy(market: Market, beforeTaking?: (greedy: Greedy, agent: number) => void): Step[] {
  const greedy = Greedy.start(market);
  const steps: Step[] = [];
  for (let next = greedy.next(); next !== undefined; next = greedy.next()) {
    const accepted = greedy.accepts(next);
    steps.push({ agent: next.agent, gain: next.gain, limit: greedy.limit(next), accepted });
    if (!accepted) break;
    beforeTaking?.(greedy, next.agent);
    greedy.take(next);
  }
  return steps;
}
