import type { FixedPoint } from '../../numeric/arithmetic.js';
import { cholesky, forwardSolve, type Triangle } from '../../numeric/cholesky.js';
import type { Enclosure } from '../../numeric/enclosure.js';
import { errorBound, log1pAround, logDeterminant } from './fixed-information.js';
import type { Vectors } from './vectors.js';

/**
 * A set of k < d agents in fixed point, by the k×k matrix G = I + (xᵢ·xⱼ). It has the determinant of the d×d
 * matrix A, and one more agent's 1 + xᵀA⁻¹x is the square of the pivot that she would add to its factor.
 *
 * The error bound, in units of the last place. Truncation moves an entry of G by under 2d + 2, and factoring by
 * under 6, as no entry of L exceeds 2. So with her row added, L·Lᵀ = G + E with ‖E‖ ≤ (k + 1)(2d + 8). As G ⪰ I,
 * that moves a squared pivot, which is at most about 2, by about 2‖E‖, and ln det G by about k·‖E‖. With k < d,
 * 64·d²·(k + 1) covers both three times over.
 */
export class FixedGram {
  private readonly error: bigint;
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

  /** ln(1 + xᵀA⁻¹x). */
  gain(agent: number, digits: number): Enclosure {
    const { f } = this;
    const overlaps = this.agents.map((member) => this.inner(agent, member));
    const row = forwardSolve(f, this.factor, overlaps);
    return log1pAround(f, this.inner(agent, agent) - f.dot(row, row, row.length), this.error, digits);
  }

  /** ln det A. */
  value(digits: number): Enclosure {
    return logDeterminant(this.f, this.factor, this.error, digits);
  }

  private inner(a: number, b: number): bigint {
    const { f, vectors } = this;
    return f.dot(vectors.fixed(a, f), vectors.fixed(b, f), vectors.dimensions);
  }
}
