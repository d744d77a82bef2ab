import { withBid } from '../../src/model/instance.js';
import {
  lengthOf,
  listOf,
  type PlainInstance,
  round,
  withAgents,
  withLength,
  withNewAgent,
} from '../formats/plain-instance.js';
import type { Dice } from '../generators/dice.js';

const MOST_AGENTS = 40;
const SHORTEST = 0.01;

type Move = (instance: PlainInstance, agent: number, factor: number, dice: Dice) => PlainInstance;

function resized(vector: readonly number[], factor: number): number[] {
  return withLength(vector, Math.max(SHORTEST, Math.min(1, lengthOf(vector) * factor)), 6);
}

function repriced(cost: number, factor: number, budget: number): number {
  return round(Math.min(budget, Math.max(1e-6 * budget, cost * factor)), 6);
}

const MOVES: readonly Move[] = [
  (instance, agent, factor) => withBid(instance, agent, repriced(instance.costs[agent], factor, instance.budget)),
  (instance, _, factor) => ({
    ...instance,
    costs: instance.costs.map((cost) => repriced(cost, factor, instance.budget)),
  }),
  (instance, agent, factor) => ({
    ...instance,
    features: instance.features.with(agent, resized(instance.features[agent], factor)),
  }),
  (instance, _, factor) => ({ ...instance, features: instance.features.map((vector) => resized(vector, factor)) }),
  (instance, agent, factor, dice) => {
    const length = lengthOf(instance.features[agent]);
    const turned = instance.features[agent].map((entry) => entry + length * Math.log(factor) * dice.gaussian());
    return { ...instance, features: instance.features.with(agent, withLength(turned, length, 6)) };
  },
  (instance, agent, factor, dice) => {
    if (instance.costs.length >= MOST_AGENTS) return instance;
    const model = instance.features[agent];
    const vector = withLength(
      listOf(model.length, () => dice.gaussian()),
      lengthOf(resized(model, Math.min(1, factor))),
      6,
    );
    return withNewAgent(
      instance,
      instance.costs.length,
      repriced(instance.costs[agent], factor, instance.budget),
      vector,
    );
  },
  (instance, agent) =>
    instance.costs.length > 1 ? withAgents(instance, [...instance.costs.keys()].toSpliced(agent, 1)) : instance,
];

/** A random neighbour. Steps come in all sizes, since a climb needs both strides and a fine finish. */
export function neighbour(instance: PlainInstance, dice: Dice): PlainInstance {
  const factor = Math.exp(dice.sign() * dice.magnitude(1e-3, 2));
  const moved = dice.pick(MOVES)(instance, dice.integer(0, instance.costs.length - 1), factor, dice);
  return dice.chance(0.3) ? neighbour(moved, dice) : moved;
}
