import type { SavedCase } from '../formats/corpus.js';
import type { Campaign, Shard } from '../formats/report.js';
import { roundOf } from '../generators/catalogue.js';

/** All that a thread needs to run its part of a campaign. */
export interface Plan {
  readonly seed: number;
  readonly campaign: Campaign;
  readonly corpus: readonly SavedCase[];
  readonly shipped: readonly SavedCase[];
  readonly shard?: Shard;
  readonly jobs: number;
  readonly timeout?: number;
}

export type Case =
  /** A user's file, first by its own property alone, so that an old violation is reported by its old file. */
  | { readonly kind: 'regression' | 'corpus' | 'shipped'; readonly saved: SavedCase }
  | { readonly kind: 'adversary' }
  | { readonly kind: 'generated'; readonly index: number };

/** The cases of this shard in order, each with the job that runs it. The order is the same for any number of jobs. */
export function* schedule({
  campaign,
  corpus,
  shipped,
  shard,
  jobs,
}: Plan): Generator<{ item: Case; job: number }> {
  const { index: ownShard, count: shards } = shard ?? { index: 1, count: 1 };
  if (ownShard === 1) {
    const replayed = { regression: corpus, corpus, shipped };
    for (const kind of ['regression', 'corpus', 'shipped'] as const) {
      for (const saved of replayed[kind]) yield { item: { kind, saved }, job: 0 };
    }
    yield { item: { kind: 'adversary' }, job: 0 };
  }
  const round = roundOf(campaign.hard).length;
  for (let index = 0; index < campaign.runs; index++) {
    // Shifted by one each round, so that every shard and every job meets every regime.
    const seat = (index % round) + Math.floor(index / round);
    if (seat % shards === ownShard - 1)
      yield { item: { kind: 'generated', index }, job: Math.floor(seat / shards) % jobs };
  }
}
