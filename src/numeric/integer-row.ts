import { FLOAT, integerDot } from './arithmetic.js';
import { type Numeric, powerOfTen, splitDecimal } from './decimal.js';

/** The products of two limbs, summed over up to 2,048 entries, are exact in float64. */
const LIMB_BITS = 21;
const LIMB: number = 2 ** LIMB_BITS;

/** A row of decimals as `entries` / 10^`places`. */
export class IntegerRow {
  readonly entries: readonly bigint[];
  readonly places: number;
  /** The entries in base `LIMB`, lowest first, where they are short enough for float64 to hold. */
  private readonly limbs?: number[][];

  constructor(row: readonly Numeric[]) {
    const parts = row.map(splitDecimal);
    const most = parts.reduce((longest, { places }) => Math.max(longest, places), 0);
    this.entries = parts.map(({ units, places }) => (places === most ? units : units * powerOfTen(most - places)));
    this.places = most;
    let rest = this.entries.map(Number);
    if (row.length > 2048 || !rest.every(Number.isSafeInteger)) return;
    for (this.limbs = []; rest.some((entry) => entry !== 0); rest = rest.map((entry) => Math.trunc(entry / LIMB)))
      this.limbs.push(rest.map((entry) => entry % LIMB));
  }

  /** The dot product of the entries, exactly. Float64 on limbs is twenty times quicker than BigInt. */
  dot(other: IntegerRow): bigint {
    if (this.limbs === undefined || other.limbs === undefined) return integerDot(this.entries, other.entries);
    let sum = 0n;
    for (let i = 0; i < this.limbs.length; i++) {
      for (let j = 0; j < other.limbs.length; j++) {
        const part = FLOAT.dot(this.limbs[i], other.limbs[j], this.entries.length);
        if (part !== 0) sum += BigInt(part) << BigInt(LIMB_BITS * (i + j));
      }
    }
    return sum;
  }
}
