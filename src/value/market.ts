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
  /** Step 1 of the mechanism: those who bid at most B and whose vector is not zero, by index. Under an own value, any vector will do. */
  readonly eligible: readonly number[];
  private readonly exactCosts: Rational[] = [];

  private constructor(
    readonly instance: Instance,
    readonly vectors: Vectors,
    readonly kind: ValueKind | 'own',
    readonly value: Value,
    /** For a value that may read the bids and the budget, and so is made anew when they change. */
    private readonly valueOn?: (instance: Instance) => Value,
  ) {
    this.budget = Number(instance.budget);
    // Adding 0 turns −0 into 0, which would otherwise give a free agent the ratio −∞.
    this.costs = instance.costs.map((cost) => Number(cost) + 0);
    this.delta = instance.delta ?? DEFAULT_DELTA;
    this.epsilon = instance.epsilon ?? DEFAULT_EPSILON;
    const eligible: number[] = [];
    for (let agent = 0; agent < this.costs.length; agent++) {
      const isAffordable = compareDecimals(instance.costs[agent], instance.budget) <= 0;
      if (isAffordable && (kind === 'own' || vectors.squaredNorms[agent] > 0)) eligible.push(agent);
    }
    this.eligible = eligible;
  }

  static of(
    instance: Instance,
    { value = 'information', fastPath = true, mostDelta = Infinity }: MarketOptions = {},
  ): Market {
    validateInstance(instance, value, mostDelta);
    const vectors = new Vectors(instance.features, fastPath);
    return new Market(instance, vectors, value, VALUES[value](vectors));
  }

  /** For an instance that is known to be valid. */
  static withValue(instance: Instance, valueOn: (instance: Instance) => Value): Market {
    return new Market(instance, new Vectors(instance.features, true), 'own', valueOn(instance), valueOn);
  }

  withBid(agent: number, bid: Numeric): Market {
    return this.withAmounts(withBid(this.instance, agent, bid));
  }

  withBudget(budget: Numeric): Market {
    return this.withAmounts({ ...this.instance, budget });
  }

  private withAmounts(instance: Instance): Market {
    return new Market(instance, this.vectors, this.kind, this.valueOn?.(instance) ?? this.value, this.valueOn);
  }

  exactCost(agent: number): Rational {
    this.exactCosts[agent] ??= toRational(this.instance.costs[agent]);
    return this.exactCosts[agent];
  }
}
