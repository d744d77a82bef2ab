import { Switch } from '../../../src/mechanism/switch.js';
import { above, below, type Interval } from '../../../src/numeric/interval.js';
import { type Real, realOf } from '../../../src/numeric/real.js';
import type { Market } from '../../../src/value/market.js';

/** The switch as a correct implementation may see it: for one choice of i*, with L* anywhere within ε. */
export class LooseSwitch {
  private readonly exact: Switch;
  private readonly lowTarget: Real;
  private readonly highTarget: Real;

  private constructor(
    private readonly market: Market,
    readonly star: number,
    tolerance: number,
  ) {
    this.exact = new Switch(market, star);
    const { lo, hi } = this.exact.target;
    const slack = above(Number(market.epsilon) + tolerance * hi);
    this.lowTarget = realOf(below(lo - slack));
    this.highTarget = realOf(above(hi + slack));
  }

  /** One for each agent who is within the tolerance of being i*. */
  static forEachStar(market: Market, tolerance: number): LooseSwitch[] {
    const { squaredNorms } = market.vectors;
    const longest = market.eligible.reduce((most, agent) => Math.max(most, squaredNorms[agent]), 0);
    return market.eligible
      .filter((agent) => squaredNorms[agent] >= longest * (1 - 2 * tolerance - 1e-12))
      .map((star) => new LooseSwitch(market, star, tolerance));
  }

  mayPickStar(): boolean {
    return this.exact.rivals.length === 0 || this.exact.relaxation.bounds(this.highTarget).lo < this.highTarget.hi;
  }

  mayPickGreedy(): boolean {
    if (this.lowTarget.lo <= 0) return true;
    return this.exact.rivals.length > 0 && this.exact.relaxation.bounds(this.lowTarget).hi >= this.lowTarget.lo;
  }

  /** The range of `agent`'s switch threshold, give or take δ. An end at or above `ceiling` is infinite. */
  threshold(agent: number, ceiling: number): Interval {
    if (agent === this.star) return { lo: Infinity, hi: Infinity };
    const delta = above(Number(this.market.delta));
    const { relaxation } = this.exact;
    const least = relaxation.largestBid(agent, this.highTarget, above(ceiling + delta));
    const most = least && this.lowTarget.lo > 0 ? relaxation.largestBid(agent, this.lowTarget, ceiling) : undefined;
    return { lo: least ? below(least.lo - delta) : Infinity, hi: most ? above(most.hi + delta) : Infinity };
  }
}
