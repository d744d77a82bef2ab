import fc from 'fast-check';
import type { PlainInstance } from '../formats/plain-instance.js';
import { Dice } from './dice.js';
import type { Size } from './markets.js';
import { Profile } from './profile.js';

export type Range = readonly [least: number, most: number];

/** A kind of instance that a campaign must meet, and the way to construct one. */
export interface Regime {
  readonly name: string;
  readonly meaning: string;
  /** Default 14 to 32. */
  readonly agents?: Range;
  /** Default 1 to 20. */
  readonly dimensions?: Range;
  /** How many turns it has in each round of a campaign. Default 1. */
  readonly turns?: number;
  build(dice: Dice, size: Size): PlainInstance;
  holds(profile: Profile): boolean;
}

/** Rounding, or a small size, can push a construction out of its regime. */
const ATTEMPTS = 30;

/** The regime's instance for a size and seed. If no attempt lands in the regime, the last stands and is not counted. */
export function construct(regime: Regime, size: Size, seed: number): PlainInstance {
  const dice = new Dice(regime.name, seed);
  for (let attempt = 1; ; attempt++) {
    const instance = regime.build(dice, size);
    if (attempt === ATTEMPTS || regime.holds(new Profile(instance))) return instance;
  }
}

export function sizesOf({ agents = [14, 32], dimensions = [1, 20] }: Regime): { agents: Range; dimensions: Range } {
  return { agents, dimensions };
}

/** fast-check shrinks the size and keeps the seed, so a shrunk instance is still in the regime. */
export function arbitraryOf(regime: Regime): fc.Arbitrary<PlainInstance> {
  const { agents, dimensions } = sizesOf(regime);
  const within = ([min, max]: Range): fc.Arbitrary<number> => fc.integer({ min, max });
  const recipe = fc.tuple(fc.noShrink(fc.integer()), within(agents), within(dimensions));
  return fc.noBias(recipe).map(([seed, n, d]) => construct(regime, { agents: n, dimensions: d }, seed));
}
