import type { FixedPoint } from '../../numeric/arithmetic.js';
import { cholesky, forwardSolve, type Triangle } from '../../numeric/cholesky.js';
import { powerOfTen } from '../../numeric/decimal.js';
import type { FixedSet } from './fixed-information.js';
import { determinantOf, errorBound } from './fixed-information.js';
import type { Vectors } from './vectors.js';

/**
 * A set of k < d agents in fixed point, by the k×k matrix G = I + (xᵢ·xⱼ). It has the determinant of the d×d
 * matrix A, and one more agent's 1 + xᵀA⁻¹x is the square of the pivot that she would add to its factor.
 *
 * The error bound, in units of the last place. Truncation moves an entry of G by under 1, and factoring by
 * under 6, as no entry of L exceeds 2. So with her row added, L·Lᵀ = G + E with ‖E‖ ≤ 7(k + 1). As G ⪰ I,
 * that moves a squared pivot, which is at most about 2, by about 2‖E‖, and ln det G by about k·‖E‖. With k < d,
 * 64·d²·(k + 1) covers both.
 */
export class FixedGram implements FixedSet {
  readonly error: bigint;
  private readonly rows: Map<number, bigint[]> = new Map();
  private cachedDeterminant?: bigint;
  private readonly factor: Triangle<bigint>;

  constructor(
    private readonly vectors: Vectors,
    private readonly f: FixedPoint,
    private readonly agents: readonly number[],
  ) {
    const matrix = agents.map((agent, r) =>
      agents.slice(0, r + 1).map((other, c) => this.inner(agent, other) + (r === c ? f.one : 0n)),
    );
    // Every pivot is about 1 or more, so the factorisation cannot fail.
    this.factor = cholesky(f, matrix) as Triangle<bigint>;
    this.error = errorBound(vectors.dimensions, agents.length);
  }

  overlap(a: number, b: number): bigint {
    return this.inner(a, b) - this.f.dot(this.row(a), this.row(b), this.agents.length);
  }

  determinant(): bigint {
    this.cachedDeterminant ??= determinantOf(this.f, this.factor);
    return this.cachedDeterminant;
  }

  private row(agent: number): bigint[] {
    const overlaps = (): bigint[] => this.agents.map((member) => this.inner(agent, member));
    const row = this.rows.get(agent) ?? forwardSolve(this.f, this.factor, overlaps());
    this.rows.set(agent, row);
    return row;
  }

  /** From the vectors' own short integers, which is several times quicker than from fixed point. */
  private inner(a: number, b: number): bigint {
    const [x, y] = [this.vectors.integers(a), this.vectors.integers(b)];
    return (x.dot(y) * this.f.one) / powerOfTen(x.places + y.places);
  }
}
