import { Decimal } from 'decimal.js';
import { exact, type Numeric } from './decimal.js';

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

/** decimal.js can round `ln` and `exp` one unit the wrong way, so they get extra digits and are widened. */
const GUARD_DIGITS = 4;

// `ln` costs some 200 multiplications, and tied agents ask for the same one again and again.
const recentLogs: Map<string, Decimal> = new Map();

function guardedLog(value: Decimal, digits: number): Decimal {
  const key = `${digits} ${value}`;
  let log = recentLogs.get(key);
  if (log === undefined) {
    if (recentLogs.size >= 512) recentLogs.clear();
    log = directed(digits + GUARD_DIGITS).Down.ln(value);
    recentLogs.set(key, log);
  }
  return log;
}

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
    return Enclosure.widened(directed(digits + GUARD_DIGITS).Down.exp(1), digits);
  }

  private static widened(guarded: Decimal, digits: number): Enclosure {
    const centre = exact(guarded);
    const error = centre.abs().times(`1e-${digits + 1}`);
    return new Enclosure(centre.minus(error), centre.plus(error), digits);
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
    const log = Enclosure.widened(guardedLog(exact(lo).plus(1), this.digits), this.digits);
    // The logarithm lies under its tangent, which saves a second one.
    const rise = this.hi.minus(lo).div(lo.plus(1));
    return new Enclosure(log.lo, log.hi.plus(rise), this.digits);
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
