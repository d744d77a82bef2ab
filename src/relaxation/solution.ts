import type { Scalar } from '../numeric/arithmetic.js';
import { above, below } from '../numeric/interval.js';
import { FloatInformation } from '../value/information/float-information.js';
import type { Market } from '../value/market.js';
import { climb, rebalance } from './newton.js';
import { Point, type Problem, rank } from './point.js';
import type { Precision } from './precision.js';

/** Up to this many agents, varying all of them is cheaper than choosing among them. */
const SMALL_MARKET = 48;

/** A guess at λ. Whoever it leaves out has λ = 0. */
export interface Guess<T> {
  readonly agents: readonly number[];
  readonly weights: readonly T[];
}

/**
 * A point of the relaxation over `pool`. On a large market nearly everyone has λ = 0, so the point varies a
 * working set alone, and one float64 pass proves that no outsider is worth her price.
 */
export class Solution<T extends Scalar> {
  private challengers?: number[];

  private constructor(
    private readonly market: Market,
    private readonly pool: readonly number[],
    readonly point: Point<T>,
  ) {}

  /** Starts from `guess`, or else from the knapsack on the vectors' lengths. */
  static start<T extends Scalar>(
    market: Market,
    pool: readonly number[],
    precision: Precision<T>,
    guess?: Guess<T>,
  ): Solution<T> {
    const { f, floor } = precision;
    const agents = guess?.agents ?? (floor > f.zero ? pool : shortlist(market, pool));
    const problem = { precision, agents, shares: agents.map(precision.share) };
    const merits = agents.map((agent) => f.of(market.vectors.squaredNorms[agent]));
    return new Solution(market, pool, balancedPoint(problem, guess?.weights ?? agents.map(() => floor), merits));
  }

  get lower(): T {
    return this.point.lower();
  }

  /** Nothing while an outsider might improve on the working set. */
  get upper(): T | undefined {
    return this.findChallengers().length === 0 ? this.point.upper : undefined;
  }

  weightOf(agent: number): T {
    return this.point.weights[this.point.problem.agents.indexOf(agent)] ?? this.point.problem.precision.f.zero;
  }

  /** ν·λ: how fast L* falls as her share of the budget rises. */
  slopeOf(agent: number): T {
    return this.point.problem.precision.f.mul(this.point.multiplier, this.weightOf(agent));
  }

  /** The same guess where one agent bids another share of the budget. */
  withShare(agent: number, share: T): Solution<T> {
    const { point } = this.point.problem.agents.includes(agent) ? this : this.admit([agent]);
    const place = point.problem.agents.indexOf(agent);
    if (point.problem.shares[place] === share) return this.at(point);
    const shares = point.problem.shares.with(place, share);
    return this.at(balancedPoint({ ...point.problem, shares }, point.weights, point.gradient));
  }

  /** Climbs to the optimum, or until L* is shown to be at least `high` or below `low`. */
  solve(range?: { low: T; high: T }): Solution<T> {
    const isHigh = (point: Point<T>): boolean => range !== undefined && point.lower() >= range.high;
    const isLow = (point: Point<T>): boolean => range !== undefined && point.upper < range.low;
    let solution: Solution<T> = this;
    for (;;) {
      solution = solution.at(climb(solution.point, (point) => isHigh(point) || isLow(point)));
      if (isHigh(solution.point)) return solution;
      const challengers = solution.findChallengers();
      if (challengers.length === 0) return solution;
      solution = solution.admit(challengers.slice(0, Math.max(16, solution.point.weights.length)));
    }
  }

  /** One step of Newton's method on. */
  improved(): Solution<T> {
    return this.at(climb(this.point, (point) => point !== this.point));
  }

  private at(point: Point<T>): Solution<T> {
    return point === this.point ? this : new Solution(this.market, this.pool, point);
  }

  private admit(newcomers: readonly number[]): Solution<T> {
    const { precision, agents, shares } = this.point.problem;
    const problem = {
      precision,
      agents: [...agents, ...newcomers],
      shares: [...shares, ...newcomers.map(precision.share)],
    };
    const zeros = newcomers.map(() => precision.f.zero);
    return this.at(balancedPoint(problem, [...this.point.weights, ...zeros], [...this.point.gradient, ...zeros]));
  }

  /** The outsiders not proved to have a gradient below their price, most promising first. */
  private findChallengers(): number[] {
    const { problem, weights, multiplier } = this.point;
    if (problem.agents.length === this.pool.length) return [];
    if (this.challengers !== undefined) return this.challengers;
    const { f } = problem.precision;
    const { vectors, costs, budget } = this.market;
    const information = FloatInformation.weighted(
      vectors,
      problem.agents,
      weights.map((weight) => f.toNumber(weight)),
    );
    const inside = new Set(problem.agents);
    const price = below(f.toNumber(multiplier));
    const margin = 1 + information.error;
    const ratios = new Map<number, number>();
    for (const agent of this.pool) {
      const share = costs[agent] / budget;
      // No gradient exceeds |x|², which dismisses most agents without a solve.
      if (above(vectors.squaredNorms[agent] * margin) <= price * share || inside.has(agent)) continue;
      const gradient = information.leverage(agent);
      if (above(gradient * margin) > price * share) ratios.set(agent, gradient / share);
    }
    this.challengers = [...ratios].sort((a, b) => b[1] - a[1] || 0).map(([agent]) => agent);
    return this.challengers;
  }
}

function balancedPoint<T extends Scalar>(
  problem: Problem<T>,
  weights: readonly T[],
  merits: readonly T[],
): Point<T> {
  return new Point(problem, rebalance(problem, weights, rank(problem, merits)));
}

/** The best agents by |x|² per cost: those who fit in the budget, and some more. */
function shortlist({ vectors, costs, budget }: Market, pool: readonly number[]): readonly number[] {
  if (pool.length <= SMALL_MARKET) return pool;
  const prices = costs.map((cost, agent) => cost / vectors.squaredNorms[agent]);
  const ranked = pool.toSorted((a, b) => prices[a] - prices[b]);
  let fitting = 0;
  for (let left = budget; fitting < ranked.length && left >= 0; fitting++) left -= costs[ranked[fitting]];
  return ranked.slice(0, Math.ceil(1.5 * fitting) + 8);
}
