import { clamp } from '../numeric/arithmetic.js';
import type { Numeric } from '../numeric/decimal.js';
import { Enclosure } from '../numeric/enclosure.js';
import { above, below, type Interval } from '../numeric/interval.js';
import type { Rational } from '../numeric/rational.js';
import { BEYOND_FLOAT, escalate, type Real, realOf, remembered } from '../numeric/real.js';
import type { Market } from '../value/market.js';
import { approachCrossing, findCrossing } from './crossing.js';
import type { Bounds } from './precision.js';
import { type FixedPrecision, fixedPrecision, floatPrecision, NO_FLOOR } from './precision.js';
import { Solution } from './solution.js';

/** A first guess that clears its target by this factor will clear it for most raised bids too. */
const COMFORTABLE = 1.1;

/** L*: the largest L(λ) over λ in [floor, 1] on `pool`, within the budget. Every answer is proved. */
export class Relaxation {
  private float?: Solution<number>;

  constructor(
    protected readonly market: Market,
    protected readonly pool: readonly number[],
    private readonly floor: Rational = NO_FLOOR,
  ) {}

  /** Float64 bounds on L*, tightened until they clear `target` or can be no tighter. */
  bounds(target?: Interval): Interval {
    const solution = this.solveInFloat(target && { low: target.lo, high: COMFORTABLE * target.hi });
    if (solution === undefined) return { lo: 0, hi: Infinity };
    const lo = below(solution.lower);
    return { lo, hi: target && lo >= target.hi ? Infinity : above(solution.upper ?? Infinity) };
  }

  /** Bounds on L* that agree to about `digits` digits. */
  enclose(digits: number): Enclosure {
    if (this.pool.length === 0) return Enclosure.of(0, digits);
    const precision = fixedPrecision(this.market, this.floor, digits + 2);
    const { lower, upper } = this.refine(precision, this.solveInFloat()).solve();
    const { f } = precision;
    return new Enclosure(f.toDecimal(lower), upper === undefined ? Infinity : f.toDecimal(upper), digits);
  }

  value(): Real {
    return remembered({ ...this.bounds(), enclose: (digits) => this.enclose(digits) });
  }

  /** Whether L* ≥ `target`. */
  reaches(target: Real): boolean {
    const { lo, hi } = this.bounds(target);
    if (lo >= target.hi || hi < target.lo) return lo >= target.hi;
    return this.reachesBeyondFloat(target);
  }

  protected reachesBeyondFloat(target: Real): boolean {
    return escalate('which side of the switch the market is on', BEYOND_FLOAT, (digits) => {
      const precision = fixedPrecision(this.market, this.floor, digits);
      const goal = precision.bounds(target);
      const { lower, upper } = this.refine(precision, this.float).solve({ low: goal.lo, high: goal.hi });
      if (lower >= goal.hi) return true;
      return upper !== undefined && upper < goal.lo ? false : undefined;
    });
  }

  /**
   * The largest bid up to B with which `agent` leaves L* ≥ `target`, or 0 if none does.
   * Returns nothing where that is proved to be at least `ceiling`, which is far cheaper to find out.
   */
  largestBid(agent: number, target: Real, ceiling: number): Real | undefined {
    const { market } = this;
    const top = Math.min(1, above(ceiling / market.budget));
    const range = { low: target.lo, high: target.hi };
    let guess = this.float ?? this.solveInFloat(range);
    let share: Interval = { lo: 0, hi: 1 };
    if (guess !== undefined) {
      const raise = above(Math.max(0, top - below(market.costs[agent] / market.budget)));
      if (below(guess.point.lower(guess.weightOf(agent) * raise)) >= target.hi) return undefined;
      guess = guess.withShare(agent, top).solve(range);
      if (below(guess.lower) >= target.hi) return undefined;
      const goal = { lo: below(target.lo), hi: above(target.hi) };
      ({ share, solution: guess } = findCrossing(guess, agent, goal, top, share));
    }
    const budget = realOf(market.instance.budget);
    let proved: Bounds<Numeric> = { lo: Math.max(0, below(share.lo)), hi: Math.min(1, above(share.hi)) };
    const enclose = (digits: number): Enclosure => {
      const precision = fixedPrecision(market, this.floor, digits + 3);
      const { f } = precision;
      const bracket = { lo: f.of(proved.lo), hi: clamp(f.of(proved.hi) + 1n, 0n, f.one) };
      const [goal, first] = [precision.bounds(target), (bracket.lo + bracket.hi) / 2n];
      const bidding = (other: number): bigint => (other === agent ? first : precision.share(other));
      const start = this.refine(
        { ...precision, share: bidding },
        guess?.withShare(agent, f.toNumber(first)).solve(),
      );
      const near = approachCrossing(start, agent, goal.lo, first, bracket);
      const { lo, hi } = findCrossing(near.solution, agent, goal, near.share, bracket).share;
      proved = { lo: f.toDecimal(lo), hi: f.toDecimal(hi) };
      return new Enclosure(proved.lo, proved.hi, digits).times(budget.enclose(digits));
    };
    return remembered({ lo: below(share.lo * budget.lo), hi: above(share.hi * budget.hi), enclose });
  }

  private solveInFloat(range?: { low: number; high: number }): Solution<number> | undefined {
    if (!this.market.vectors.fastPath) return undefined;
    this.float ??= Solution.start(this.market, this.pool, floatPrecision(this.market, this.floor));
    this.float = this.float.solve(range);
    return this.float;
  }

  /** Carries a float64 solution over to fixed point, with only the agents that it uses. */
  private refine(precision: FixedPrecision, float: Solution<number> | undefined): Solution<bigint> {
    if (float === undefined) return Solution.start(this.market, this.pool, precision);
    const { f, floor } = precision;
    const { problem, weights } = float.point;
    const used = [...weights.keys()].filter((k) => weights[k] > 0);
    const lift = (weight: number): bigint =>
      weight <= problem.precision.floor ? floor : clamp(f.of(weight), floor, f.one);
    const guess = { agents: used.map((k) => problem.agents[k]), weights: used.map((k) => lift(weights[k])) };
    return Solution.start(this.market, this.pool, precision, guess);
  }
}
