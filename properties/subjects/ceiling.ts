import { dimensionsOf, type PlainInstance } from '../formats/plain-instance.js';

interface Sample {
  readonly agents: number;
  readonly dimensions: number;
  readonly winners: number;
  readonly seconds: number;
}

/** A reply with fewer winners says nothing of what their payments cost. */
const TELLING_WINNERS = 8;
/** For ties, solvers that crawl, and a loaded machine. */
const MARGIN = 100;

/** The longest that a reply should take, had everybody won and were the subject written in the plainest way. */
export class Ceiling {
  /** The slowest, for each count of winners and of dimensions within a factor of 2. */
  private readonly samples: Map<number, Sample> = new Map();

  record(instance: PlainInstance, winners: number, seconds: number): void {
    if (winners < TELLING_WINNERS) return;
    const dimensions = dimensionsOf(instance);
    const key = 100 * Math.round(Math.log2(winners)) + Math.round(Math.log2(dimensions));
    if (seconds > (this.samples.get(key)?.seconds ?? 0))
      this.samples.set(key, { agents: instance.costs.length, dimensions, winners, seconds });
  }

  /** ∞ until a reply has told anything. */
  secondsFor(instance: PlainInstance): number {
    const growth = (size: number, seen: number, power: number): number => Math.max(1, size / seen) ** power;
    const size = instance.costs.length;
    const bounds = [...this.samples.values()].map(
      ({ agents, dimensions, winners, seconds }) =>
        seconds *
        growth(size, agents, 1) *
        growth(size, winners, 3) *
        growth(dimensionsOf(instance), dimensions, 3),
    );
    return MARGIN * Math.min(...bounds);
  }
}
