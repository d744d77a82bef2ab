import type fc from 'fast-check';
import type { PlainInstance } from '../formats/plain-instance.js';
import type { Domain } from '../settings/domain.js';
import type { Setting } from '../settings/setting.js';
import type { Dice } from './dice.js';
import { construct, type Regime } from './regime.js';
import { SketchArbitrary } from './shrinking/arbitrary.js';

export interface MixOptions {
  readonly setting: Setting;
  readonly domain?: Domain;
  readonly mostAgents?: number;
  /** Adds a `seed` to each instance. */
  readonly randomized?: boolean;
  /** What a shrunk instance must still be. */
  readonly admits?: (instance: PlainInstance) => boolean;
}

/** Instances of any of these regimes. */
export function mixOf(regimes: readonly Regime[], options: MixOptions): fc.Arbitrary<PlainInstance> {
  const draw = (dice: Dice): PlainInstance => {
    const instance = construct(dice.pick(regimes), dice, options.mostAgents, options.domain);
    return options.randomized ? { ...instance, seed: dice.seed() } : instance;
  };
  return new SketchArbitrary({ ...options, draw }).map(
    ({ instance }) => instance,
    (instance) => ({ instance: instance as PlainInstance }),
  );
}
