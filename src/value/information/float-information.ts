import { UNIT_ROUNDOFF } from '../../numeric/interval.js';
import type { FloatSet } from '../value.js';
import type { Vectors } from './vectors.js';

/**
 * A = I + Σ wᵢ·xᵢxᵢᵀ in float64, kept as RᵀR with R upper triangular and updated by Givens rotations.
 *
 * The error bound. R is the exact factor of M + Δ, where M stacks I on the k rows √w·x. The rotations fall
 * into k + d stages of disjoint pairs, each adding under 9u·‖M‖_F to ‖Δ‖ (Higham, Accuracy and Stability of
 * Numerical Algorithms, chapter 19); rounding the input and a triangular solve add (d + 4)·u·‖M‖_F. As A ⪰ I,
 * ‖Δ‖ is a relative error in |Mv| for every v, so xᵀA⁻¹x is off by about 2‖Δ‖ of itself, however short x is.
 * `log1p` does not enlarge a relative error, and ln det A is a sum of positive gains. The constant 32 leaves
 * room for those last roundings, with `Math.log1p` taken to be good to 8 units in the last place.
 */
export class FloatInformation implements FloatSet {
  private constructor(
    private readonly vectors: Vectors,
    /** The rows of R, end to end, each starting at its diagonal. */
    private readonly factor: number[],
    private readonly scratch: number[],
    private updates: number,
    private trace: number,
    /** ln det A. */
    public value: number,
  ) {}

  static identity(vectors: Vectors): FloatInformation {
    const { dimensions } = vectors;
    // Filling with a fraction first makes the engine store unboxed floats from the start.
    const factor = new Array<number>((dimensions * (dimensions + 1)) / 2).fill(0.5).fill(0);
    for (let row = 0, at = 0; row < dimensions; at += dimensions - row, row++) factor[at] = 1;
    return new FloatInformation(vectors, factor, new Array<number>(dimensions).fill(0.5), 0, dimensions, 0);
  }

  static weighted(vectors: Vectors, agents: readonly number[], weights: readonly number[]): FloatInformation {
    const information = FloatInformation.identity(vectors);
    for (let k = 0; k < agents.length; k++) if (weights[k] > 0) information.add(agents[k], weights[k]);
    return information;
  }

  clone(): FloatInformation {
    return new FloatInformation(
      this.vectors,
      this.factor.slice(),
      this.scratch,
      this.updates,
      this.trace,
      this.value,
    );
  }

  /** Bounds the relative error of `value`, `leverage` and `gain`. */
  get error(): number {
    if (!this.vectors.fastPath) return Infinity;
    return 32 * (this.updates + this.vectors.dimensions + 2) * UNIT_ROUNDOFF * Math.sqrt(this.trace);
  }

  /** xᵀA⁻¹x. */
  leverage(agent: number): number {
    const { factor, scratch } = this;
    const vector = this.vectors.floats[agent];
    const size = vector.length;
    for (let axis = 0; axis < size; axis++) scratch[axis] = vector[axis];
    let sum = 0;
    for (let row = 0, at = 0; row < size; at += size - row, row++) {
      if (scratch[row] === 0) continue;
      const solved = scratch[row] / factor[at];
      scratch[row] = solved;
      sum += solved * solved;
      for (let column = row + 1, k = at + 1; column < size; column++, k++) scratch[column] -= solved * factor[k];
    }
    return sum;
  }

  /** y = R⁻ᵀx, so that yᵢ·yⱼ = xᵢᵀA⁻¹xⱼ. */
  whitened(agent: number): number[] {
    this.leverage(agent);
    return this.scratch.slice();
  }

  /** ln(1 + xᵀA⁻¹x). */
  gain(agent: number): number {
    return Math.log1p(this.leverage(agent));
  }

  /** Adds `weight`·xxᵀ, for a weight in [0, 1]. */
  add(agent: number, weight = 1): void {
    const { factor, scratch } = this;
    const vector = this.vectors.floats[agent];
    const size = vector.length;
    this.value += Math.log1p(weight * this.leverage(agent));
    this.updates++;
    this.trace += weight * this.vectors.squaredNorms[agent];
    const scale = Math.sqrt(weight);
    for (let axis = 0; axis < size; axis++) scratch[axis] = scale * vector[axis];
    for (let row = 0, at = 0; row < size; at += size - row, row++) {
      const entry = scratch[row];
      if (entry === 0) continue;
      const radius = Math.sqrt(factor[at] * factor[at] + entry * entry);
      const cos = factor[at] / radius;
      const sin = entry / radius;
      factor[at] = radius;
      for (let column = row + 1, k = at + 1; column < size; column++, k++) {
        const kept = factor[k];
        factor[k] = cos * kept + sin * scratch[column];
        scratch[column] = cos * scratch[column] - sin * kept;
      }
    }
  }
}
