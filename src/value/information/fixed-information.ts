import { FixedPoint } from '../../numeric/arithmetic.js';
import { cholesky, forwardSolve, type Triangle } from '../../numeric/cholesky.js';
import { Enclosure } from '../../numeric/enclosure.js';
import type { Vectors } from './vectors.js';

/** Room for `errorBound` at the largest market allowed, and for the digits that gains lose as S grows. */
const GUARD_PLACES = 24;

/** Fixed point in which every gain and value of these vectors keeps `digits` digits. */
export function fixedPointFor(vectors: Vectors, digits: number): FixedPoint {
  return new FixedPoint(digits + vectors.leadingZeros + GUARD_PLACES);
}

/** A(S) in fixed point. */
export interface FixedSet {
  /** Bounds the absolute error of ln det A and of each xᵀA⁻¹y. */
  readonly error: bigint;
  /** xᵀA⁻¹y, for the vectors of two agents. */
  overlap(a: number, b: number): bigint;
  determinant(): bigint;
}

/** Σ wᵢ·xᵢxᵢᵀ at twice the places. Its terms cancel exactly, so a solver's next point pays only for what changed. */
export class OuterSums {
  private readonly sums: Triangle<bigint>;
  private weights: Map<number, bigint> = new Map();

  constructor(
    private readonly vectors: Vectors,
    private readonly f: FixedPoint,
  ) {
    this.sums = Array.from({ length: vectors.dimensions }, (_, row) => new Array<bigint>(row + 1).fill(0n));
  }

  /** Valid until the next call. */
  at(agents: readonly number[], weights?: readonly bigint[]): Triangle<bigint> {
    const wanted = new Map(agents.map((agent, k) => [agent, weights?.[k] ?? this.f.one]));
    for (const [agent, weight] of this.weights) if (!wanted.has(agent)) this.move(agent, weight, 0n);
    for (const [agent, weight] of wanted) this.move(agent, this.weights.get(agent) ?? 0n, weight);
    this.weights = wanted;
    return this.sums;
  }

  private move(agent: number, from: bigint, to: bigint): void {
    if (from === to) return;
    const { f } = this;
    const vector = this.vectors.fixed(agent, f);
    this.sums.forEach((row, r) => {
      if (vector[r] === 0n) return;
      const change = f.mul(to, vector[r]) - f.mul(from, vector[r]);
      for (let c = 0; c <= r; c++) row[c] += change * vector[c];
    });
  }
}

/**
 * A = I + Σ wᵢ·xᵢxᵢᵀ over k agents in fixed point, as L·Lᵀ.
 *
 * The error bound, in units of the last place. Truncating the inputs and products moves an entry of A by under
 * 4k + 1, and factoring by under 3(k + 2), as no entry of L exceeds k + 2. So L·Lᵀ = A + E with
 * ‖E‖ ≤ 7d(k + 1). As A ⪰ I, that moves xᵀA⁻¹x by about ‖E‖ and ln det A by about d·‖E‖. The triangular solve
 * and the product of the pivots add less than as much again, so 64·d²·(k + 1) covers both.
 */
export class FixedInformation implements FixedSet {
  readonly error: bigint;
  private readonly factor: Triangle<bigint>;
  private readonly solved: Map<number, bigint[]> = new Map();

  constructor(
    private readonly vectors: Vectors,
    private readonly f: FixedPoint,
    agents: readonly number[],
    /** In [0, 1]; all 1 by default. */
    weights?: readonly bigint[],
    sums: OuterSums = new OuterSums(vectors, f),
  ) {
    const { dimensions } = vectors;
    const matrix = sums
      .at(agents, weights)
      .map((row, r) => row.map((sum, c) => sum / f.one + (r === c ? f.one : 0n)));
    // Every pivot is about 1 or more, so the factorisation cannot fail.
    this.factor = cholesky(f, matrix) as Triangle<bigint>;
    this.error = errorBound(dimensions, agents.length);
  }

  /** y = L⁻¹x, so that yᵢ·yⱼ = xᵢᵀA⁻¹xⱼ. */
  whitened(agent: number): bigint[] {
    const whitened = this.solved.get(agent) ?? forwardSolve(this.f, this.factor, this.vectors.fixed(agent, this.f));
    this.solved.set(agent, whitened);
    return whitened;
  }

  overlap(a: number, b: number): bigint {
    return this.f.dot(this.whitened(a), this.whitened(b), this.factor.length);
  }

  determinant(): bigint {
    return determinantOf(this.f, this.factor);
  }
}

/** 64·d²·(k + 1) units of the last place. `FixedInformation` and `FixedGram` each derive it for their own matrix. */
export function errorBound(dimensions: number, agents: number): bigint {
  return BigInt(64 * dimensions ** 2 * (agents + 1));
}

/** det(L·Lᵀ). */
export function determinantOf(f: FixedPoint, factor: Triangle<bigint>): bigint {
  return factor.reduce((product, row, r) => f.mul(f.mul(product, row[r]), row[r]), f.one);
}

/** ln det A. */
export function encloseValue(f: FixedPoint, set: FixedSet, digits: number): Enclosure {
  const determinant = set.determinant();
  // An absolute error in the logarithm is a relative one in the determinant.
  return log1pAround(f, determinant - f.one, f.mul(determinant, 2n * set.error) + 1n, digits);
}

/** ln(1 + xᵀA⁻¹x). */
export function encloseGain(f: FixedPoint, set: FixedSet, agent: number, digits: number): Enclosure {
  return log1pAround(f, set.overlap(agent, agent), set.error, digits);
}

function log1pAround(f: FixedPoint, estimate: bigint, error: bigint, digits: number): Enclosure {
  return new Enclosure(f.toDecimal(estimate - error), f.toDecimal(estimate + error), digits).log1p();
}
