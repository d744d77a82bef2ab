import type fc from 'fast-check';
import { InputError } from '../../src/errors.js';
import { VALUE_KINDS, type ValueKind } from '../../src/model/instance.js';
import { preview } from '../../src/model/numbers.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { allRegimes, paperRegimes, roundOf } from './catalogue.js';
import type { Dice } from './dice.js';
import { construct, profileOf, type Regime } from './regime.js';
import { generalRegimes } from './regimes/general.js';
import { SketchArbitrary } from './shrinking/arbitrary.js';

export interface InstancesOptions {
  /** Only this regime, while shrinking too: one of `regimeNames`. By default, the mix that `check` uses. */
  readonly regime?: string;
  /** Adds instances at the edge of float64 to the mix. */
  readonly hard?: boolean;
  /** What the features mean. Default `information`. */
  readonly value?: ValueKind;
}

export interface MixOptions {
  readonly value?: ValueKind;
  readonly mostAgents?: number;
  /** Adds a `seed` to each instance. */
  readonly randomized?: boolean;
  /** What a shrunk instance must still be. */
  readonly admits?: (instance: PlainInstance) => boolean;
}

/** Instances of any of these regimes. */
export function mixOf(regimes: readonly Regime[], options: MixOptions): fc.Arbitrary<PlainInstance> {
  const draw = (dice: Dice): PlainInstance => {
    const instance = construct(dice.pick(regimes), dice, options.mostAgents);
    return options.randomized ? { ...instance, seed: dice.seed() } : instance;
  };
  return new SketchArbitrary({ ...options, draw }).map(
    ({ instance }) => instance,
    (instance) => ({ instance: instance as PlainInstance }),
  );
}

/**
 * A fast-check arbitrary of valid instances. For the information value, most reach the greedy branch. They shrink
 * as in `check`: to fewer agents, and then to rounder numbers.
 */
export function instances({
  regime,
  hard = false,
  value = 'information',
}: InstancesOptions = {}): fc.Arbitrary<PlainInstance> {
  if (!VALUE_KINDS.includes(value))
    throw new InputError('value', `${preview(value)} is not one of ${VALUE_KINDS.join(', ')}`);
  if (regime === undefined)
    return mixOf(value === 'information' ? roundOf(paperRegimes(hard)) : generalRegimes(value), { value });
  const known = allRegimes(value);
  const found = known.find(({ name }) => name === regime);
  if (found === undefined)
    throw new InputError(
      'regime',
      `${preview(regime)} is not one of ${[...new Set(known.map(({ name }) => name))].join(', ')}`,
    );
  return mixOf([found], { value, admits: (instance) => found.holds(profileOf(instance, value)) });
}
