import { DEFAULT_DELTA, DEFAULT_EPSILON, type Instance, withBid } from '../model/instance.js';
import { validateInstance } from '../model/validate.js';
import { compareDecimals, type Numeric } from '../numeric/decimal.js';
import { type Rational, toRational } from '../numeric/rational.js';
import { Vectors } from './information/vectors.js';

/** A valid instance, with its numbers rounded to float64 beside the exact ones. */
export class Market {
  readonly budget: number;
  readonly costs: readonly number[];
  readonly delta: Numeric;
  readonly epsilon: Numeric;
  /** Step 1 of the mechanism: those who bid at most B and whose vector is not zero, by index. */
  readonly eligible: readonly number[];
  private readonly exactCosts: Map<number, Rational> = new Map();

  private constructor(
    readonly instance: Instance,
    readonly vectors: Vectors,
  ) {
    this.budget = Number(instance.budget);
    // Adding 0 turns −0 into 0, which would otherwise give a free agent the ratio −∞.
    this.costs = instance.costs.map((cost) => Number(cost) + 0);
    this.delta = instance.delta ?? DEFAULT_DELTA;
    this.epsilon = instance.epsilon ?? DEFAULT_EPSILON;
    this.eligible = [...this.costs.keys()].filter(
      (agent) => vectors.squaredNorms[agent] > 0 && compareDecimals(instance.costs[agent], instance.budget) <= 0,
    );
  }

  static of(instance: Instance, { fastPath = true }: { fastPath?: boolean } = {}): Market {
    validateInstance(instance);
    return new Market(instance, new Vectors(instance.features, fastPath));
  }

  withBid(agent: number, bid: Numeric): Market {
    return new Market(withBid(this.instance, agent, bid), this.vectors);
  }

  withBudget(budget: Numeric): Market {
    return new Market({ ...this.instance, budget }, this.vectors);
  }

  exactCost(agent: number): Rational {
    const cost = this.exactCosts.get(agent) ?? toRational(this.instance.costs[agent]);
    this.exactCosts.set(agent, cost);
    return cost;
  }
}
