import { drawMarket, finish, inGreedy, nearSwitch, withAnyBudget } from '../markets.js';
import type { Regime } from '../regime.js';

export const noAgents: Regime = {
  name: 'no-agents',
  meaning: 'n = 0',
  agents: [0, 0],
  dimensions: [1, 1],
  build: (dice, size) => finish(dice, drawMarket(dice, size)),
  holds: ({ instance }) => instance.costs.length === 0,
};

export const tinyMarket: Regime = {
  name: 'tiny-market',
  meaning: 'one to three agents',
  agents: [1, 3],
  dimensions: [1, 3],
  build(dice, size) {
    const instance = withAnyBudget(
      dice,
      drawMarket(dice, size, { length: () => dice.pick([1, 0.5, dice.magnitude(0.02, 1)]) }),
    );
    const costs = instance.costs.map((cost) => dice.pick([cost, cost, cost, cost / 1000, 0, instance.budget]));
    return finish(dice, { ...instance, costs });
  },
  holds: ({ instance }) => instance.costs.length >= 1 && instance.costs.length <= 3,
};

export const closeCall: Regime = {
  name: 'one-against-few',
  meaning: 'up to eight agents, of whom i* is dear and about as good as the few others whom the budget would buy',
  agents: [4, 8],
  dimensions: [2, 4],
  turns: 2,
  build(dice, size) {
    const few = dice.pick([2, 2, 3]);
    const length = (agent: number): number => (agent === 0 ? 1 : dice.between(0.65, 1.1) / Math.sqrt(few));
    const market = drawMarket(dice, size, { length });
    const costs = market.costs.map((_, agent) =>
      agent === 0 ? dice.between(0.85, 1) : dice.between(0.6, 1.1) / few,
    );
    const order = dice.shuffle([...costs.keys()]);
    return finish(dice, {
      ...market,
      costs: order.map((k) => costs[k]),
      features: order.map((k) => market.features[k]),
    });
  },
  holds: ({ market, auction, squaredNorms }) =>
    auction.switch !== undefined &&
    squaredNorms.length >= 4 &&
    squaredNorms.length <= 8 &&
    squaredNorms[1] < 0.7 * squaredNorms[0] &&
    market.costs[auction.switch.star] > 0.8 * market.budget,
};

export const oneDimension: Regime = {
  name: 'one-dimension',
  meaning: 'the greedy runs with d = 1',
  dimensions: [1, 1],
  build: (dice, size) => finish(dice, inGreedy(dice, drawMarket(dice, size))),
  holds: ({ isGreedy, market }) => isGreedy && market.vectors.dimensions === 1,
};

export const moreDimensionsThanAgents: Regime = {
  name: 'more-dimensions-than-agents',
  meaning: 'the greedy runs with d > n',
  agents: [14, 19],
  dimensions: [21, 40],
  build: (dice, size) => finish(dice, inGreedy(dice, drawMarket(dice, size))),
  holds: ({ isGreedy, market }) => isGreedy && market.vectors.dimensions > market.costs.length,
};

export const dozensOfWinners: Regime = {
  name: 'dozens-of-winners',
  meaning: '24 winners or more',
  agents: [34, 76],
  dimensions: [2, 6],
  build: (dice, size) => finish(dice, inGreedy(dice, drawMarket(dice, size), dice.between(0.7, 1.1))),
  holds: ({ winners }) => winners.length >= 24,
};

export const largeMarket: Regime = {
  name: 'large-market',
  meaning: '100 agents or more',
  agents: [100, 150],
  dimensions: [2, 6],
  build(dice, size) {
    const market = drawMarket(dice, size);
    return finish(dice, dice.chance(0.2) ? nearSwitch(dice, market, dice.sign() * 0.02) : inGreedy(dice, market));
  },
  holds: ({ instance }) => instance.costs.length >= 100,
};
