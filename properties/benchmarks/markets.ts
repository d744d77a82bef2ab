import { runGreedy } from '../../src/mechanism/auction.js';
import { Market } from '../../src/value/market.js';
import { type PlainInstance, round, withLength } from '../formats/plain-instance.js';
import { Dice } from '../generators/dice.js';
import { scattered } from '../generators/directions.js';

/** Dense vectors of six digits and lengths from 0.5 to 1, with bids from 1 to 100 in cents. */
export function denseMarket(agents: number, dimensions: number, seed = 1): PlainInstance {
  const dice = new Dice('benchmark', seed);
  const features = scattered(dice, agents, dimensions).map((row) => withLength(row, dice.between(0.5, 1), 6));
  return {
    budget: 1,
    costs: features.map(() => dice.integer(100, 10_000) / 100),
    features,
    delta: 0.001,
    epsilon: 0.001,
  };
}

/** The market with a budget at which the greedy accepts `winners` agents. */
export function withWinners(instance: PlainInstance, winners: number): PlainInstance {
  const market = Market.of(instance);
  const count = (budget: number): number =>
    runGreedy(market.withBudget(budget)).filter(({ accepted }) => accepted).length;
  let [low, high] = [100, 200];
  while (count(high) < winners) [low, high] = [high, 2 * high];
  while (high > 1.002 * low) {
    if (count((low + high) / 2) < winners) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return { ...instance, budget: round(high, 6) };
}

export function toCsv({ costs, features }: PlainInstance): string {
  const header = ['cost', ...features[0].map((_, k) => `x${k + 1}`)];
  return [header, ...features.map((row, agent) => [costs[agent], ...row])].join('\n');
}
