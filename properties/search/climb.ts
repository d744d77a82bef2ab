import type { PlainInstance } from '../formats/plain-instance.js';
import type { Observation } from '../laws/evidence.js';
import type { Explorer } from './explorer.js';
import { drawMutation, withLoserAtThreshold } from './moves.js';

/** An instance, the subject's reply, and how near to a violation that is. */
export interface Scored {
  readonly seen: Observation;
  readonly score: number;
  /** No step leads up from here, so a climb must not be drawn in. */
  readonly isDeadEnd?: boolean;
  /** For a gain: who lied, and with what bid. */
  readonly agent?: number;
  readonly lie?: number;
}

export type Scorer = (instance: PlainInstance) => Promise<Scored | undefined>;

function behaviourOf({ seen: { instance, outcome } }: Scored): number {
  return 1000 * instance.costs.length + outcome.winners.length;
}

/**
 * Keeps the best instance for each number of agents and of winners, and changes those. One climb alone stalls on a
 * plateau. It starts by drawing evenly from them, and ends by favouring the best.
 */
export async function climb(explorer: Explorer, score: Scorer, onBest?: (best: Scored) => void): Promise<Scored[]> {
  const { dice, limits } = explorer;
  // The share of the effort that goes to random markets, before any is changed.
  const opening = limits.isCloseRace ? 0.3 : 0.12;
  const summits = new Map<number, Scored>();
  let ranked: Scored[] = [];
  let best: Scored | undefined;
  const offer = async (instance: PlainInstance | undefined): Promise<Scored | undefined> => {
    if (instance === undefined) explorer.spent += 0.1;
    const scored = instance && (await score(instance));
    if (scored === undefined) return undefined;
    if (best === undefined || scored.score > best.score) {
      best = scored;
      onBest?.(best);
    }
    // Level moves are taken too: the score is flat in most bids.
    if (!scored.isDeadEnd && scored.score >= (summits.get(behaviourOf(scored))?.score ?? -Infinity)) {
      summits.set(behaviourOf(scored), scored);
      ranked = [...summits.values()].sort((a, b) => b.score - a.score);
    }
    return scored;
  };

  while (!explorer.isSpent) {
    const progress = explorer.spent / limits.effort;
    if (ranked.length === 0 || progress < opening || dice.chance(0.03)) {
      const start = await offer(explorer.randomMarket());
      const isWorthIt = limits.isCloseRace && start !== undefined && start.seen.outcome.winners.length > 1;
      if (isWorthIt && dice.chance(0.8)) await offer(await withLoserAtThreshold(explorer, start.seen));
      continue;
    }
    let current = ranked[Math.floor(ranked.length * dice.between(0, 1) ** (1.5 + 8 * progress))];
    if (dice.chance(limits.isCloseRace ? 0.12 : 0.05)) {
      await offer(await withLoserAtThreshold(explorer, current.seen));
      continue;
    }
    const mutate = drawMutation(explorer);
    while (!explorer.isSpent) {
      const next = await offer(mutate(current.seen));
      if (next === undefined || next.score <= current.score * (1 + 1e-6)) break;
      current = next;
    }
  }
  return best === undefined ? [] : [best, ...ranked.filter((summit) => summit !== best)];
}
