import type { PlainInstance } from '../formats/plain-instance.js';
import type { Setting } from '../settings/setting.js';
import type { Dice } from './dice.js';
import type { Size } from './markets.js';
import { Profile } from './profile.js';

export type Range = readonly [least: number, most: number];

/** A kind of instance that a campaign must meet, and the way to construct one. */
export interface Regime {
  readonly name: string;
  readonly meaning: string;
  /** By default, the paper's. */
  readonly setting?: Setting;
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
const USUAL_AGENTS: Range = [14, 32];

/** An instance of the regime. If no attempt lands in it, the last stands and is not counted. */
export function construct(regime: Regime, dice: Dice, mostAgents = Infinity): PlainInstance {
  const { agents = USUAL_AGENTS, dimensions = [1, 20], setting } = regime;
  const size = {
    agents: dice.integer(Math.min(agents[0], mostAgents), Math.min(agents[1], mostAgents)),
    dimensions: dice.integer(...dimensions),
  };
  for (let attempt = 1; ; attempt++) {
    const instance = regime.build(dice, size);
    if (attempt === ATTEMPTS) return instance;
    if (instance.costs.length <= mostAgents && regime.holds(profileOf(instance, setting))) return instance;
  }
}

export function agentsOf({ agents = USUAL_AGENTS }: Regime): Range {
  return agents;
}

export function leastAgents(regime: Regime): number {
  return agentsOf(regime)[0];
}

export function profileOf(instance: PlainInstance, setting?: Setting): Profile {
  return new Profile(instance, setting?.marketOf(instance));
}
