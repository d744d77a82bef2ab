import type { Rational } from '../../numeric/rational.js';
import type { IntegerVector } from './blocks.js';

/**
 * One block of A(S), exactly. Invariant: A⁻¹ = `adjugate` / `scale`, where `scale` is det A times the
 * members' squared scales. Both are whole numbers, so the division in the rank-one update is exact.
 */
export class ExactInformation {
  private readonly growths: Map<IntegerVector, Rational> = new Map();
  private matrix?: bigint[][];

  private constructor(
    private readonly scale: bigint,
    /** Put off until a growth is asked for: most blocks are never looked at again. */
    private readonly update?: () => bigint[][],
  ) {}

  static identity(): ExactInformation {
    return new ExactInformation(1n);
  }

  /** 1 + xᵀA⁻¹x: the factor by which x would multiply det A. */
  growth(vector: IntegerVector): Rational {
    let growth = this.growths.get(vector);
    if (growth === undefined) {
      const den = this.scale * vector.squaredScale;
      growth = { num: den + dot(vector.entries, this.adjugateTimes(vector)), den };
      this.growths.set(vector, growth);
    }
    return growth;
  }

  with(vector: IntegerVector): ExactInformation {
    const scale = this.growth(vector).num;
    return new ExactInformation(scale, () => {
      const image = this.adjugateTimes(vector);
      const entry = (r: number, c: number): bigint => this.matrix?.[r][c] ?? (r === c ? 1n : 0n);
      return image.map((left, r) => image.map((right, c) => (scale * entry(r, c) - left * right) / this.scale));
    });
  }

  private adjugateTimes({ entries }: IntegerVector): readonly bigint[] {
    this.matrix ??= this.update?.();
    return this.matrix?.map((row) => dot(entries, row)) ?? entries;
  }
}

function dot(sparse: readonly bigint[], dense: readonly bigint[]): bigint {
  let sum = 0n;
  for (let i = 0; i < sparse.length; i++) if (sparse[i] !== 0n) sum += sparse[i] * dense[i];
  return sum;
}
