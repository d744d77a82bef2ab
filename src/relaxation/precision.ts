import { type Arithmetic, FixedPoint, FLOAT, type Scalar } from '../numeric/arithmetic.js';
import { powerOfTen } from '../numeric/decimal.js';
import { around, UNDERFLOW, UNIT_ROUNDOFF } from '../numeric/interval.js';
import { quotient, type Rational, toRational } from '../numeric/rational.js';
import type { Real } from '../numeric/real.js';
import {
  encloseValue,
  FixedInformation,
  fixedPointFor,
  OuterSums,
} from '../value/information/fixed-information.js';
import { FloatInformation } from '../value/information/float-information.js';
import type { Vectors } from '../value/information/vectors.js';
import type { Market } from '../value/market.js';

export interface Bounds<T> {
  readonly lo: T;
  readonly hi: T;
}

/** A(λ) at one point λ. */
export interface Evaluation<T> {
  /** y with yᵢ·yⱼ = xᵢᵀA⁻¹xⱼ. Then ∂L/∂λᵢ = |yᵢ|² and ∂²L/∂λᵢ∂λⱼ = −(yᵢ·yⱼ)². */
  whitened(agent: number): T[];
  /** Where it is far cheaper than `whitened`: a bound on her gradient, from above or below, to a dozen digits. */
  roughGradient?(agent: number, side: 'lo' | 'hi'): T;
  /** L(λ). */
  value(): Bounds<T>;
  /** Bounds the error in a sum over the agents of gradients and prices whose terms total `size`. */
  roundingError(size: T, multiplier: T): T;
}

/** The relaxation of one market at one precision. Bids are shares of the budget, so that the budget is 1. */
export interface Precision<T extends Scalar> {
  readonly f: Arithmetic<T>;
  /** The length of its numbers. */
  readonly bits: number;
  /** The relative accuracy at which a solver stops. */
  readonly resolution: T;
  /** How many steps of a climb may take their direction from float64. */
  readonly roughSteps: number;
  /** The least λ allowed, rounded up. */
  readonly floor: T;
  share(agent: number): T;
  evaluate(agents: readonly number[], weights: readonly T[]): Evaluation<T>;
  bounds(value: Real): Bounds<T>;
}

export const FLOAT_RESOLUTION = 1e-13;

export const NO_FLOOR: Rational = { num: 0n, den: 1n };

function roundedUp({ num, den }: Rational): number {
  const fine = new FixedPoint(340);
  return fine.toNumber(fine.div(num, den)) * (1 + 4 * UNIT_ROUNDOFF) + UNDERFLOW;
}

/** Float64, with A(λ) built on top of `base`. */
export function floatPrecision(market: Market, floor: Rational, base?: FloatInformation): Precision<number> {
  const start = base ?? FloatInformation.identity(market.vectors);
  return {
    f: FLOAT,
    bits: 53,
    resolution: FLOAT_RESOLUTION,
    roughSteps: 0,
    floor: floor.num === 0n ? 0 : roundedUp(floor),
    share: (agent) => market.costs[agent] / market.budget,
    bounds: (value) => value,
    evaluate(agents, weights) {
      const information = start.clone();
      for (let k = 0; k < agents.length; k++) if (weights[k] > 0) information.add(agents[k], weights[k]);
      const error = information.error + 2 * (agents.length + 16) * UNIT_ROUNDOFF;
      return {
        whitened: (agent) => information.whitened(agent),
        value: () => around(information.value, error),
        roundingError: (size, multiplier) => error * size + UNDERFLOW * (agents.length + 1) * (1 + multiplier),
      };
    },
  };
}

export interface FixedPrecision extends Precision<bigint> {
  readonly f: FixedPoint;
}

const latestSums: WeakMap<Vectors, { places: number; sums: OuterSums }> = new WeakMap();

/** One winner's relaxation is much like the next one's, so they share their sums. */
function sumsAt(vectors: Vectors, f: FixedPoint): OuterSums {
  const latest = latestSums.get(vectors);
  const sums = latest?.places === f.places ? latest.sums : new OuterSums(vectors, f);
  latestSums.set(vectors, { places: f.places, sums });
  return sums;
}

/** Fixed point that resolves L to `digits` digits, with `sparePlaces` more for a solver that needs them. */
export function fixedPrecision(market: Market, floor: Rational, digits: number, sparePlaces = 0): FixedPrecision {
  const f = fixedPointFor(market.vectors, digits + sparePlaces);
  const budget = toRational(market.instance.budget);
  const { vectors } = market;
  const sums = sumsAt(vectors, f);
  return {
    f,
    bits: Math.ceil(f.places * Math.log2(10)),
    resolution: powerOfTen(f.places - digits),
    // Past some 50 digits, doubling them a step is the cheaper way.
    roughSteps: market.vectors.fastPath && digits <= 50 ? 4 : 0,
    floor: floor.num === 0n ? 0n : f.div(floor.num, floor.den) + 1n,
    share(agent) {
      const { num, den } = quotient(market.exactCost(agent), budget);
      return f.div(num, den);
    },
    bounds(value) {
      const { lo, hi } = value.enclose(digits + 2);
      return { lo: f.of(lo) - 1n, hi: f.of(hi) + 1n };
    },
    evaluate(agents, weights) {
      const information = new FixedInformation(vectors, f, agents, weights, sums);
      let float: FloatInformation | undefined;
      const error = information.error * BigInt(agents.length + 1);
      return {
        whitened: (agent) => information.whitened(agent),
        ...(vectors.fastPath && {
          roughGradient(agent, side) {
            float ??= FloatInformation.weighted(
              vectors,
              agents,
              weights.map((weight) => f.toNumber(weight)),
            );
            return f.ofBinary(around(float.leverage(agent), float.error)[side]) + (side === 'hi' ? 1n : 0n);
          },
        }),
        value() {
          const { lo, hi } = encloseValue(f, information, digits + 2);
          return { lo: f.of(lo) - 1n, hi: f.of(hi) + 1n };
        },
        roundingError: (_, multiplier) => error + f.mul(error, multiplier) + 1n,
      };
    },
  };
}
