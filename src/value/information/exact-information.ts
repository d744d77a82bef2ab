import { integerDot } from '../../numeric/arithmetic.js';
import type { Rational } from '../../numeric/rational.js';
import type { IntegerVector } from './blocks.js';

/** One block of A(S), exactly. */
export interface ExactBlock {
  /** The block's factor in det A. */
  readonly determinant: Rational;
  /** 1 + xᵀA⁻¹x: the factor by which x would multiply det A. */
  growth(vector: IntegerVector): Rational;
  with(vector: IntegerVector): ExactBlock;
}

export function emptyBlock({ isAlone, entries, squaredScale }: IntegerVector): ExactBlock {
  if (!isAlone) return new ExactInformation({ num: 1n, den: 1n }, 0);
  return new ExactLine({ num: squaredScale, den: squaredScale }, integerDot(entries, entries));
}

/** A block of one vector, taken k times: det A = 1 + k·|x|². */
class ExactLine implements ExactBlock {
  private readonly step: Rational;
  private next?: ExactLine;

  constructor(
    readonly determinant: Rational,
    private readonly squaredLength: bigint,
  ) {
    this.step = { num: determinant.num + squaredLength, den: determinant.num };
  }

  growth(): Rational {
    return this.step;
  }

  with(): ExactLine {
    this.next ??= new ExactLine({ num: this.step.num, den: this.determinant.den }, this.squaredLength);
    return this.next;
  }
}

/**
 * Invariant: A⁻¹ = `adjugate` / `determinant.num`, and the determinant's denominator is the squared scale to the
 * power min(k, d), for k members. That makes all of them whole numbers, so the rank-one update divides exactly.
 */
class ExactInformation implements ExactBlock {
  private readonly growths: Map<IntegerVector, Rational> = new Map();
  private adjugate?: bigint[][];

  constructor(
    readonly determinant: Rational,
    private readonly members: number,
    /** Put off until a growth is asked for: most blocks are never looked at again. */
    private update?: () => bigint[][],
  ) {}

  growth(vector: IntegerVector): Rational {
    let growth = this.growths.get(vector);
    if (growth === undefined) {
      const den = this.determinant.num * vector.squaredScale;
      growth = { num: den + integerDot(vector.entries, this.adjugateTimes(vector)), den };
      this.growths.set(vector, growth);
    }
    return growth;
  }

  with(vector: IntegerVector): ExactInformation {
    const grown = this.growth(vector).num;
    const surplus = this.members < vector.entries.length ? 1n : vector.squaredScale;
    const determinant = { num: grown / surplus, den: (this.determinant.den * vector.squaredScale) / surplus };
    return new ExactInformation(determinant, this.members + 1, () => {
      const image = this.adjugateTimes(vector);
      const divisor = this.determinant.num * surplus;
      const entry = (r: number, c: number): bigint => this.adjugate?.[r][c] ?? (r === c ? 1n : 0n);
      return image.map((left, r) => image.map((right, c) => (grown * entry(r, c) - left * right) / divisor));
    });
  }

  private adjugateTimes({ entries }: IntegerVector): readonly bigint[] {
    this.adjugate ??= this.update?.();
    this.update = undefined;
    return this.adjugate?.map((row) => integerDot(entries, row)) ?? entries;
  }
}
