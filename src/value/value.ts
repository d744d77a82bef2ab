import type { Rational } from '../numeric/rational.js';
import type { Real } from '../numeric/real.js';

/** A growing set of agents, and what it is worth in float64. */
export interface FloatSet {
  readonly value: number;
  /** Bounds the relative error of `value`, and of `value` plus any sum of gains. */
  readonly error: number;
  gain(agent: number): number;
  add(agent: number): void;
  clone(): FloatSet;
}

/** An immutable set of agents, for the questions that float64 leaves open. */
export interface ExactSet {
  with(agent: number): ExactSet;
  /** In the order in which they joined. */
  members(): number[];
  /** V(S), given the float64 form of this same set. */
  value(float: Pick<FloatSet, 'value' | 'error'>): Real;
  /** A rational that orders sets as V does. It is V itself where V is rational. */
  grade(): Rational;
  /** No set with at most `count` more agents out of `free` has a higher grade. */
  gradeCeiling(free: readonly number[], count: number): Rational;
}

/** A monotone submodular value, on the agents of one market. */
export interface Value {
  /** Both start empty. */
  floatSet(): FloatSet;
  exactSet(): ExactSet;
}

export function floatSetOf(value: Value, agents: readonly number[]): FloatSet {
  const set = value.floatSet();
  for (const agent of agents) set.add(agent);
  return set;
}

export function exactSetOf(value: Value, agents: readonly number[]): ExactSet {
  return agents.reduce((set, agent) => set.with(agent), value.exactSet());
}

/** V(S) for any set of agents. */
export function worthOf(value: Value, agents: readonly number[]): Real {
  return exactSetOf(value, agents).value(floatSetOf(value, agents));
}
