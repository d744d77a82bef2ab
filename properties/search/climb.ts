import type { PlainInstance } from '../formats/plain-instance.js';
import { countKinds } from '../generators/crowd.js';
import type { Observation } from '../laws/evidence.js';
import { drawCrowdMutation } from './crowd-moves.js';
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

/** How a climb gets about: among agents, or among kinds of them. */
interface Terrain {
  /** The share of the effort that goes to random markets, before any is changed. */
  readonly opening: number;
  /** Instances that differ in this do not compete. */
  behaviourOf(seen: Observation): number;
  start(offer: Offer): Promise<void>;
  advance(from: Scored, offer: Offer): Promise<void>;
}

type Offer = (instance: PlainInstance | undefined) => Promise<Scored | undefined>;

function isHigher(next: Scored | undefined, current: Scored): next is Scored {
  return next !== undefined && next.score > current.score * (1 + 1e-6);
}

function amongAgents(explorer: Explorer): Terrain {
  const { dice, limits } = explorer;
  return {
    opening: limits.isCloseRace ? 0.3 : 0.12,
    behaviourOf: ({ instance, outcome }) => 1000 * instance.costs.length + outcome.winners.length,
    async start(offer) {
      const start = await offer(explorer.randomMarket());
      const isWorthIt = limits.isCloseRace && start !== undefined && start.seen.outcome.winners.length > 1;
      if (isWorthIt && dice.chance(0.8)) await offer(await withLoserAtThreshold(explorer, start.seen));
    },
    async advance(from, offer) {
      if (dice.chance(limits.isCloseRace ? 0.12 : 0.05)) {
        await offer(await withLoserAtThreshold(explorer, from.seen));
        return;
      }
      const mutate = drawMutation(explorer);
      for (let current = from; !explorer.isSpent; ) {
        const next = await offer(mutate(current.seen));
        if (!isHigher(next, current)) return;
        current = next;
      }
    },
  };
}

function amongKinds(explorer: Explorer): Terrain {
  const sizeClass = (count: number): number => Math.ceil(Math.log2(count + 1));
  return {
    opening: 0.25,
    behaviourOf: ({ instance, outcome }) =>
      1e4 * countKinds(instance, explorer.geometry) +
      100 * sizeClass(instance.costs.length) +
      sizeClass(outcome.winners.length),
    start: async (offer) => void (await offer(explorer.randomCrowd())),
    // A score rises up to a cliff, so a move that helped is bisected toward it.
    async advance(from, offer) {
      const mutate = drawCrowdMutation(explorer);
      let [current, pace, misses] = [from, 1, 0];
      while (!explorer.isSpent && misses < (current === from ? 1 : 3)) {
        const next = await offer(mutate(current.seen, pace));
        if (isHigher(next, current)) [current, pace] = [next, misses === 0 ? 2 * pace : pace / 2];
        else [pace, misses] = [pace / 2, misses + 1];
      }
    },
  };
}

export interface ClimbOptions {
  /** Where to begin, in place of random markets. */
  readonly starts?: readonly PlainInstance[];
  /** Sees each instance that was scored. */
  onScored?(scored: Scored): void;
}

/**
 * Keeps the best instance for each behaviour, and changes those. One climb alone stalls on a plateau. It starts by
 * drawing evenly from them, and ends by favouring the best.
 */
export async function climb(
  explorer: Explorer,
  score: Scorer,
  { starts, onScored }: ClimbOptions = {},
): Promise<Scored[]> {
  const { dice, limits } = explorer;
  const terrain = limits.mostKinds === undefined ? amongAgents(explorer) : amongKinds(explorer);
  const summits = new Map<number, Scored>();
  let ranked: Scored[] = [];
  let best: Scored | undefined;
  const offer: Offer = async (instance) => {
    if (instance === undefined) explorer.spent += 0.1;
    const scored = instance && (await score(instance));
    if (scored === undefined) return undefined;
    if (best === undefined || scored.score > best.score) best = scored;
    onScored?.(scored);
    // Level moves are taken too: the score is flat in most bids.
    const behaviour = terrain.behaviourOf(scored.seen);
    if (!scored.isDeadEnd && scored.score >= (summits.get(behaviour)?.score ?? -Infinity)) {
      summits.set(behaviour, scored);
      ranked = [...summits.values()].sort((a, b) => b.score - a.score);
    }
    return scored;
  };

  for (const start of starts ?? []) if (!explorer.isStopped) await offer(start);
  while (!explorer.isSpent && (starts === undefined || ranked.length > 0)) {
    const progress = explorer.spent / limits.effort;
    if (starts === undefined && (ranked.length === 0 || progress < terrain.opening || dice.chance(0.03)))
      await terrain.start(offer);
    else
      await terrain.advance(ranked[Math.floor(ranked.length * dice.between(0, 1) ** (1.5 + 8 * progress))], offer);
  }
  return best === undefined ? [] : [best, ...ranked.filter((summit) => summit !== best)];
}
