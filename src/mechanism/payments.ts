import { maximum, minimum, type Real, remembered } from '../numeric/real.js';
import type { Greedy } from './greedy.js';
import type { Switch } from './switch.js';

/** A winner's payment: the supremum of the bids with which she still wins. */
export interface Payment {
  readonly agent: number;
  readonly amount: Real;
  /** Absent for a lone i*, who is paid B. */
  readonly greedyThreshold?: Real;
  /** Absent where it is proved not to bind. */
  readonly switchThreshold?: Real;
}

/** The payment of the agent whom `greedy` is about to take. */
export function greedyPayment(greedy: Greedy, theSwitch: Switch, agent: number): Payment {
  const greedyThreshold = remembered(thresholdInRun(greedy.withoutLeader(), agent));
  const switchThreshold = theSwitch.threshold(agent, greedyThreshold.hi);
  const amount = switchThreshold === undefined ? greedyThreshold : minimum(greedyThreshold, switchThreshold);
  return { agent, amount, greedyThreshold, switchThreshold };
}

/**
 * Singer's threshold: the best bid with which `agent` could have cut in at some step of the run without her.
 * Steps before her own offer no more than her bid, or she would have been taken there, so `run` starts at hers.
 */
function thresholdInRun(run: Greedy, agent: number): Real {
  let offers: Real[] = [];
  let best = 0;
  // A rival who bids 0 leaves her nothing to offer.
  run.takeFree();
  for (;;) {
    const own = run.candidate(agent);
    const limit = run.limit(own);
    // Her limit only falls from here.
    if (limit.hi < best) break;
    const rival = run.next();
    const offer = rival === undefined ? limit : minimum(run.bidToMatch(own, rival), limit);
    if (offer.hi >= best && offer !== offers.at(-1)) offers.push(offer);
    if (offer.lo > best) {
      best = offer.lo;
      if (offers[0].hi < best) offers = offers.filter(({ hi }) => hi >= best);
    }
    if (rival === undefined || !run.accepts(rival)) break;
    run.take(rival);
  }
  run.end();
  return maximum(offers);
}
