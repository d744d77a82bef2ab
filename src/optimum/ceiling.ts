import { above, UNIT_ROUNDOFF } from '../numeric/interval.js';
import { FloatInformation } from '../value/information/float-information.js';
import type { Market } from '../value/market.js';
import { additiveBound } from './bounds.js';

/** Multiplications to spend beyond the first bound, so that this never costs what the auction does. */
const EFFORT = 4e6;

/**
 * A proved upper bound on OPT, for the information value. L is concave, so OPT ≤ L* ≤ L(λ) + ∇L(λ)·(μ − λ) for the
 * best affordable μ. It starts from a good `set`, and takes a few Frank–Wolfe steps.
 */
export function optimumCeiling({ vectors, eligible, costs, budget }: Market, set: readonly number[]): number {
  const shares = eligible.map((agent) => costs[agent] / budget);
  const members = new Set(set);
  const weights = eligible.map((agent) => Number(members.has(agent)));
  const steps = Math.min(60, 1 + Math.floor(EFFORT / (eligible.length * (100 + vectors.dimensions ** 2))));
  let ceiling = Infinity;
  for (let step = 1; ; step++) {
    const information = FloatInformation.weighted(vectors, eligible, weights);
    const gradient = eligible.map((agent) => information.leverage(agent));
    const held = gradient.reduce((sum, slope, k) => sum + slope * weights[k], 0);
    const error = information.error + 2 * (eligible.length + 16) * UNIT_ROUNDOFF;
    const reach = information.value + additiveBound(gradient, shares, eligible.length);
    ceiling = Math.min(ceiling, above(reach * (1 + error) - held * (1 - error)));
    if (step >= steps) return ceiling;

    let left = 1;
    for (const k of [...shares.keys()].sort((a, b) => gradient[b] * shares[a] - gradient[a] * shares[b])) {
      const corner = shares[k] <= left ? 1 : left / shares[k];
      left = Math.max(0, left - shares[k]);
      weights[k] += ((corner - weights[k]) * 2) / (step + 1);
    }
  }
}
