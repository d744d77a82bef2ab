import type { Decimal } from 'decimal.js';
import { InputError } from '../errors.js';
import { exact, exactSum } from '../numeric/decimal.js';
import { Enclosure } from '../numeric/enclosure.js';
import { compareRationals, product, quotient, type Rational, toRational } from '../numeric/rational.js';
import { escalate, PRECISION_CAP, type Real } from '../numeric/real.js';
import type { Market } from '../value/market.js';
import { worthOf } from '../value/value.js';
import { followCentralPath } from './barrier.js';
import { fixedPrecision } from './precision.js';
import { Relaxation } from './relaxation.js';

/** A step of the barrier method factors an n×n matrix, at a precision that grows with n. */
const PAPER_LIMITS = { agents: 256, dimensions: 256 } as const;

/** Refuses a market that the paper's solver could not finish. */
export function checkPaperLimits({ costs, vectors }: Market): void {
  const sizes = { agents: costs.length, dimensions: vectors.dimensions };
  for (const size of ['agents', 'dimensions'] as const) {
    if (sizes[size] <= PAPER_LIMITS[size]) continue;
    const limit = `the paper's solver takes at most ${PAPER_LIMITS[size]} ${size}`;
    throw new InputError(
      'relaxation',
      `${limit}, and this market has ${sizes[size]}; the exact one has no such limit`,
    );
  }
}

/**
 * The paper's ε-accurate, δ-decreasing estimate of L*: the barrier method on [α, 1]ⁿ, to accuracy ε′.
 *
 * Any accuracy beyond ε′ is allowed, and a comparison that ε′ leaves open gets more. So each decision is the
 * one that the maximum over [α, 1]ⁿ gives, and a threshold is a definite number, not an artefact of iterates.
 */
export class PaperRelaxation extends Relaxation {
  /** α = ε / (δ/B + n²). */
  readonly alpha: Rational;

  /** For a pool that is not empty. */
  constructor(market: Market, pool: readonly number[]) {
    const { budget } = market.instance;
    const divisor = exact(budget)
      .times(pool.length ** 2)
      .plus(market.delta);
    const alpha = quotient(toRational(exact(market.epsilon).times(budget)), toRational(divisor));
    super(market, pool, alpha);
    this.alpha = alpha;
  }

  /** ε′ = αδb / (2ⁿ⁺¹B), with b the smallest |x|². */
  get accuracy(): Rational {
    const { market, pool } = this;
    const least = pool
      .map((agent) => market.vectors.squaredNorm(agent))
      .reduce((a, b) => (compareRationals(a, b) <= 0 ? a : b));
    const shortestPerPower = { num: least.num, den: least.den << BigInt(pool.length + 1) };
    const deltaShare = quotient(toRational(market.delta), toRational(market.instance.budget));
    return product(product(this.alpha, deltaShare), shortestPerPower);
  }

  /** The number of digits of L that ε′ amounts to. */
  get accuracyDigits(): number {
    const { num, den } = this.accuracy;
    return Math.max(1, String(den / num).length) + 6;
  }

  private get everybodyFits(): boolean {
    const { costs, budget } = this.market.instance;
    return exactSum(this.pool.map((agent) => costs[agent])).lte(budget);
  }

  /**
   * The value of a feasible point, or L(1, …, 1) rounded up where everybody fits. There a lowered bid changes
   * nothing, so a solver's noise could break the order.
   */
  estimate(digits: number): Decimal {
    const { lo, hi } = this.enclose(digits);
    return this.everybodyFits ? hi : lo;
  }

  /** Bounds on the maximum that are at most ε′ apart, and good to `digits` digits. */
  override enclose(digits: number): Enclosure {
    const { market, pool } = this;
    const working = Math.max(Math.min(digits, PRECISION_CAP - 10) + 4, this.accuracyDigits);
    if (working > PRECISION_CAP + 4) {
      throw new InputError('relaxation', `ε′ needs ${working} digits here, and the cap is ${PRECISION_CAP}`);
    }
    const { num, den } = this.accuracy;
    // The barrier method can stall, so the gap that it reached is checked, and never assumed.
    return escalate('L* to the accuracy ε′', working, (places) => {
      const bounds = this.everybodyFits ? worthOf(market.value, pool).enclose(places) : this.followPath(places);
      const gap = exact(bounds.hi).minus(bounds.lo);
      const isClose =
        gap.times(String(den)).lte(String(num)) &&
        gap.lte(exact(bounds.lo).times(`1e-${Math.min(digits, PRECISION_CAP - 10) - 1}`));
      return isClose ? bounds : undefined;
    });
  }

  private followPath(digits: number): Enclosure {
    const { market, pool } = this;
    // Slacks shrink with the gap, and Newton's equations need half as many digits again to resolve them.
    const precision = fixedPrecision(
      market,
      this.alpha,
      digits + 2,
      Math.ceil(digits / 2) + market.vectors.leadingZeros,
    );
    const { f } = precision;
    const longest = Math.max(...pool.map((agent) => market.vectors.squaredNorms[agent]));
    const goal = f.mul(f.of(`1e-${digits - 4}`), f.of(longest));
    const point = followCentralPath({ precision, agents: pool, shares: pool.map(precision.share) }, goal);
    return new Enclosure(f.toDecimal(point.lower()), f.toDecimal(point.upper), digits + 2);
  }

  protected override reachesBeyondFloat(target: Real): boolean {
    return escalate('which side of the switch the market is on', this.accuracyDigits, (digits) => {
      const [found, goal] = [this.enclose(digits), target.enclose(digits)];
      if (found.lo.gte(goal.hi)) return true;
      return found.hi.lt(goal.lo) ? false : undefined;
    });
  }
}
