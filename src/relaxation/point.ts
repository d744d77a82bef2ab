import { larger, type Scalar } from '../numeric/arithmetic.js';
import type { Bounds, Evaluation, Precision } from './precision.js';

/** The agents that a solver varies, and their bids as shares of the budget. */
export interface Problem<T extends Scalar> {
  readonly precision: Precision<T>;
  readonly agents: readonly number[];
  readonly shares: readonly T[];
}

/**
 * One λ in the box, and what it proves about L*. The proof does not depend on how λ was found.
 *
 * From above: L is concave, so for any price ν ≥ 0 on the budget, L* ≤ L(λ) + ν·(1 − spend) + what each agent
 * would add by moving to the better end of her range at that price. The fractional knapsack gives the best ν.
 * From below: L(s·λ) ≥ s·L(λ), so a λ that overspends proves a little less than L(λ).
 */
export class Point<T extends Scalar> {
  /** Only a bound, on the safe side, for an agent who plainly belongs at the end of her range where she is. */
  readonly gradient: T[];
  /** Positions of those who cost something, by gradient per share, best first. */
  ranking!: number[];
  /** ν. */
  multiplier!: T;
  /** L* − L(λ) is at most this. */
  readonly gap: T;
  /** Whether the gap is as small as this precision can show. */
  readonly isOptimal: boolean;
  private readonly evaluation: Evaluation<T>;
  private readonly spend: T;
  private readonly solved: T[][] = [];
  /** The position whose ratio is the price. */
  private marginal?: number;
  private cachedValue?: Bounds<T>;

  constructor(
    readonly problem: Problem<T>,
    readonly weights: readonly T[],
  ) {
    const { precision, agents, shares } = problem;
    const { f, floor } = precision;
    this.evaluation = precision.evaluate(agents, weights);
    this.gradient = [];
    this.findPrice();
    this.spend = f.dot(weights, shares, agents.length);

    let gap = f.mul(this.multiplier, f.sub(f.one, this.spend));
    let size = f.mul(this.multiplier, f.add(f.one, this.spend));
    for (let k = 0; k < agents.length; k++) {
      const price = f.mul(this.multiplier, shares[k]);
      const profit = f.sub(this.gradient[k], price);
      gap = f.add(gap, f.mul(profit, f.sub(profit > f.zero ? f.one : floor, weights[k])));
      size = f.add(size, f.add(this.gradient[k], price));
    }
    const goal = f.mul(precision.resolution, size);
    this.isOptimal = gap <= goal;
    // Never claiming less than the goal keeps the bounds equally wide from one optimum to the next.
    this.gap = f.add(larger(gap, goal), this.evaluation.roundingError(size, this.multiplier));
  }

  /** By position. */
  whitened(k: number): T[] {
    this.solved[k] ??= this.evaluation.whitened(this.problem.agents[k]);
    return this.solved[k];
  }

  /** L(λ). */
  get value(): Bounds<T> {
    this.cachedValue ??= this.evaluation.value();
    return this.cachedValue;
  }

  /** An upper bound on L* over the problem's agents. */
  get upper(): T {
    return this.problem.precision.f.add(this.value.hi, this.gap);
  }

  /** A lower bound on L*, also where raised bids make λ cost `extraSpend` more. */
  lower(extraSpend?: T): T {
    const { f, floor } = this.problem.precision;
    const spend = f.add(this.spend, extraSpend ?? f.zero);
    const excess = f.sub(f.add(spend, this.evaluation.roundingError(spend, f.one)), f.one);
    if (excess <= f.zero) return this.value.lo;
    // The floor cannot be scaled down. It takes at most half the budget, so the rest gives up twice as much.
    return f.div(this.value.lo, f.add(f.one, floor > f.zero ? f.add(excess, excess) : excess));
  }

  /** Understating a gradient at λ = 1, or overstating it at the floor, can only widen the gap, and seldom does. */
  private findPrice(): void {
    const { problem, weights, gradient, evaluation } = this;
    const { f, floor } = problem.precision;
    const precisely = (k: number): T => f.dot(this.whitened(k), this.whitened(k), this.whitened(k).length);
    let rough: number[] = [];
    problem.agents.forEach((agent, k) => {
      const isAtEnd = weights[k] >= f.one || weights[k] <= floor;
      const bound = isAtEnd ? evaluation.roughGradient?.(agent, weights[k] >= f.one ? 'lo' : 'hi') : undefined;
      if (bound !== undefined) rough.push(k);
      gradient.push(bound ?? precisely(k));
    });
    for (let before = Infinity; rough.length < before; ) {
      before = rough.length;
      this.ranking = rank(problem, gradient);
      this.multiplier = this.knapsackPrice();
      rough = rough.filter((k) => {
        const price = f.mul(this.multiplier, problem.shares[k]);
        const isClear = weights[k] >= f.one ? gradient[k] > price : gradient[k] < price;
        const isSettled = isClear && k !== this.marginal;
        if (!isSettled) gradient[k] = precisely(k);
        return isSettled;
      });
    }
  }

  private knapsackPrice(): T {
    const { f, floor } = this.problem.precision;
    const { shares } = this.problem;
    const range = f.sub(f.one, floor);
    let left = shares.reduce((rest, share) => f.sub(rest, f.mul(floor, share)), f.one);
    this.marginal = this.ranking.find((k) => {
      left = f.sub(left, f.mul(range, shares[k]));
      return left < f.zero;
    });
    return this.marginal === undefined ? f.zero : f.div(this.gradient[this.marginal], shares[this.marginal]);
  }
}

/** Positions of those who cost something, by `merits` per share, best first. */
export function rank<T extends Scalar>({ precision: { f }, shares }: Problem<T>, merits: readonly T[]): number[] {
  const positions: number[] = [];
  const ratios = shares.map((share, k) => {
    if (share <= f.zero) return f.zero;
    positions.push(k);
    return f.div(merits[k], share);
  });
  return positions.sort((a, b) => (ratios[a] > ratios[b] ? -1 : ratios[a] < ratios[b] ? 1 : 0));
}
