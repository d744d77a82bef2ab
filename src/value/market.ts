import { DEFAULT_DELTA, DEFAULT_EPSILON, type Instance, type ValueKind, withBid } from '../model/instance.js';
import { validateInstance } from '../model/validate.js';
import { compareDecimals, type Numeric } from '../numeric/decimal.js';
import { type Rational, toRational } from '../numeric/rational.js';
import { additiveValue, coverageValue } from './coverage.js';
import { informationValue } from './information/selection.js';
import { Vectors } from './information/vectors.js';
import type { Value } from './value.js';

const VALUES: Readonly<Record<ValueKind, (vectors: Vectors) => Value>> = {
  information: informationValue,
  additive: ({ rows }) => additiveValue(rows),
  coverage: ({ rows }) => coverageValue(rows),
};

export interface MarketOptions {
  readonly value?: ValueKind;
  readonly fastPath?: boolean;
  /** By default, any δ is taken. */
  readonly mostDelta?: number;
}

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
    readonly kind: ValueKind,
    readonly value: Value,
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

  static of(
    instance: Instance,
    { value = 'information', fastPath = true, mostDelta = Infinity }: MarketOptions = {},
  ): Market {
    validateInstance(instance, value, mostDelta);
    const vectors = new Vectors(instance.features, fastPath);
    return new Market(instance, vectors, value, VALUES[value](vectors));
  }

  withBid(agent: number, bid: Numeric): Market {
    return new Market(withBid(this.instance, agent, bid), this.vectors, this.kind, this.value);
  }

  withBudget(budget: Numeric): Market {
    return new Market({ ...this.instance, budget }, this.vectors, this.kind, this.value);
  }

  exactCost(agent: number): Rational {
    const cost = this.exactCosts.get(agent) ?? toRational(this.instance.costs[agent]);
    this.exactCosts.set(agent, cost);
    return cost;
  }
}
