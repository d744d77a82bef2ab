import { Decimal } from 'decimal.js';
import { exact, type Numeric, powerOfTen } from './decimal.js';
import { logarithm } from './logarithm.js';
import { toRational } from './rational.js';

interface Directed {
  readonly Down: Decimal.Constructor;
  readonly Up: Decimal.Constructor;
}

const constructors: Directed[] = [];

function directed(precision: number): Directed {
  constructors[precision] ??= {
    Down: Decimal.clone({ defaults: true, precision, rounding: Decimal.ROUND_FLOOR }),
    Up: Decimal.clone({ defaults: true, precision, rounding: Decimal.ROUND_CEIL }),
  };
  return constructors[precision];
}

/** decimal.js can round `exp` one unit the wrong way, so it gets extra digits and is widened. */
const GUARD_DIGITS = 4;

/** Decimal bounds on a real number. Every operation rounds outward to `digits`, so its result encloses the truth. */
export class Enclosure {
  readonly lo: Decimal;
  readonly hi: Decimal;

  constructor(
    lo: Numeric,
    hi: Numeric,
    readonly digits: number,
  ) {
    const { Down, Up } = directed(digits);
    // Each bound carries its rounding direction in its constructor.
    this.lo = new Down(lo).toSignificantDigits(digits);
    this.hi = new Up(hi).toSignificantDigits(digits);
  }

  static of(value: Numeric, digits: number): Enclosure {
    return new Enclosure(value, value, digits);
  }

  /** Euler's number. */
  static e(digits: number): Enclosure {
    const centre = exact(directed(digits + GUARD_DIGITS).Down.exp(1));
    return new Enclosure(centre.minus(`1e-${digits}`), centre.plus(`1e-${digits}`), digits);
  }

  private lift(other: Enclosure | Numeric): Enclosure {
    return other instanceof Enclosure ? other : Enclosure.of(other, this.digits);
  }

  plus(other: Enclosure | Numeric): Enclosure {
    const { lo, hi } = this.lift(other);
    return new Enclosure(this.lo.plus(lo), this.hi.plus(hi), this.digits);
  }

  minus(other: Enclosure | Numeric): Enclosure {
    const { lo, hi } = this.lift(other);
    return new Enclosure(this.lo.minus(hi), this.hi.minus(lo), this.digits);
  }

  /** For two non-negative values. */
  times(other: Enclosure | Numeric): Enclosure {
    const { lo, hi } = this.lift(other);
    return new Enclosure(atLeastZero(this.lo).times(atLeastZero(lo)), this.hi.times(hi), this.digits);
  }

  /** For a non-negative value and a positive divisor. */
  over(other: Enclosure | Numeric): Enclosure {
    const { lo, hi } = this.lift(other);
    return new Enclosure(atLeastZero(this.lo).div(hi), lo.gt(0) ? this.hi.div(lo) : Infinity, this.digits);
  }

  /** For a non-negative value. */
  sqrt(): Enclosure {
    return new Enclosure(atLeastZero(this.lo).sqrt(), this.hi.sqrt(), this.digits);
  }

  /** ln(1 + x) for x ≥ 0, to full relative precision however small x is. */
  log1p(): Enclosure {
    const lo = atLeastZero(this.lo);
    const places = this.digits + 2 * GUARD_DIGITS + Math.max(0, -lo.e);
    const bits = BigInt(Math.ceil(places * Math.log2(10)));
    const { num, den } = toRational(lo);
    const log = num === 0n ? { lo: 0n, hi: 0n } : logarithm({ num: num + den, den }, bits);
    const inPlaces = (value: bigint, up: bigint): string =>
      `${((value * powerOfTen(places)) >> bits) + up}e-${places}`;
    // The logarithm lies under its tangent, which saves a second one.
    const rise = this.hi.minus(lo).div(lo.plus(1));
    return new Enclosure(inPlaces(log.lo, 0n), rise.plus(inPlaces(log.hi, num === 0n ? 0n : 1n)), this.digits);
  }

  min(other: Enclosure): Enclosure {
    return new Enclosure(lesser(this.lo, other.lo), lesser(this.hi, other.hi), this.digits);
  }

  max(other: Enclosure): Enclosure {
    return new Enclosure(greater(this.lo, other.lo), greater(this.hi, other.hi), this.digits);
  }
}

function atLeastZero(value: Decimal): Decimal {
  return value.isNegative() ? value.minus(value).abs() : value;
}

function lesser(a: Decimal, b: Decimal): Decimal {
  return a.lte(b) ? a : b;
}

function greater(a: Decimal, b: Decimal): Decimal {
  return a.gte(b) ? a : b;
}
