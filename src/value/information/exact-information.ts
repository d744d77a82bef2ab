import { integerDot } from '../../numeric/arithmetic.js';
import { ONE, product, type Rational } from '../../numeric/rational.js';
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
  if (!isAlone) return new RightAngles(ONE, [], new Map());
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

/** What is known of one vector, for all sets of its block. */
interface Bearings {
  /** 1 + |x|². */
  readonly growthAlone: Rational;
  readonly isAtRightAngles: Map<IntegerVector, boolean>;
}

/**
 * Members at right angles to each other. One outsider can tie such vectors into a block, and until she is asked about,
 * they need no matrix.
 */
class RightAngles implements ExactBlock {
  private cachedGeneral?: ExactBlock;

  constructor(
    readonly determinant: Rational,
    private readonly members: readonly IntegerVector[],
    private readonly known: Map<IntegerVector, Bearings>,
    private readonly parent?: RightAngles,
  ) {}

  growth(vector: IntegerVector): Rational {
    return this.growthIfApart(vector) ?? this.general().growth(vector);
  }

  with(vector: IntegerVector): ExactBlock {
    const growth = this.growthIfApart(vector);
    if (growth === undefined) return this.general().with(vector);
    return new RightAngles(product(this.determinant, growth), [...this.members, vector], this.known, this);
  }

  private growthIfApart(vector: IntegerVector): Rational | undefined {
    const { entries, squaredScale } = vector;
    const bearings = this.known.get(vector) ?? {
      growthAlone: { num: squaredScale + integerDot(entries, entries), den: squaredScale },
      isAtRightAngles: new Map(),
    };
    this.known.set(vector, bearings);
    const { growthAlone, isAtRightAngles } = bearings;
    for (const member of this.members) {
      if (!isAtRightAngles.has(member)) isAtRightAngles.set(member, integerDot(entries, member.entries) === 0n);
      if (!isAtRightAngles.get(member)) return undefined;
    }
    return growthAlone;
  }

  private general(): ExactBlock {
    const { parent, members } = this;
    this.cachedGeneral ??= parent?.general().with(members[members.length - 1]) ?? new ExactInformation(ONE, []);
    return this.cachedGeneral;
  }
}

/**
 * Invariant: A⁻¹ = `adjugate` / `determinant.num`, and the determinant's denominator is the product of the members' d
 * largest squared scales. By Cauchy–Binet no term has more than d members in it, and the scales are powers of ten, so
 * all of these are whole numbers and the rank-one update divides exactly. A long decimal lengthens them only once.
 */
class ExactInformation implements ExactBlock {
  private readonly growths: Map<IntegerVector, Rational> = new Map();
  private adjugate?: bigint[][];

  constructor(
    readonly determinant: Rational,
    /** The factors of the denominator, the largest first. */
    private readonly scales: readonly bigint[],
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
    const scales = [...this.scales, vector.squaredScale].sort((a, b) => Number(b > a) - Number(b < a));
    const surplus = scales.length > vector.entries.length ? (scales.pop() as bigint) : 1n;
    const determinant = { num: grown / surplus, den: (this.determinant.den * vector.squaredScale) / surplus };
    return new ExactInformation(determinant, scales, () => {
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
