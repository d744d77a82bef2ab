import type { Decimal } from 'decimal.js';
import { compareDecimals, exactSum, type Numeric } from '../numeric/decimal.js';
import { Enclosure } from '../numeric/enclosure.js';
import { around, UNIT_ROUNDOFF } from '../numeric/interval.js';
import { type Rational, toRational } from '../numeric/rational.js';
import type { Real } from '../numeric/real.js';
import type { ExactSet, FloatSet, Value } from './value.js';

/** An element that an agent covers, and its weight to her. */
interface Cover {
  readonly element: number;
  readonly weight: Numeric;
  readonly rounded: number;
}

type Covers = readonly (readonly Cover[])[];
type Rows = readonly (readonly Numeric[])[];

/** V(S) = Σₖ max over S of xᵢₖ. */
export function coverageValue(rows: Rows): Value {
  return valueOver(rows, rows[0]?.length ?? 0, (_, column) => column);
}

/** V(S) = Σ xᵢ, which is coverage with an element for each agent. */
export function additiveValue(rows: Rows): Value {
  return valueOver(rows, rows.length, (agent) => agent);
}

function valueOver(rows: Rows, elements: number, elementOf: (agent: number, column: number) => number): Value {
  const covers = rows.map((row, agent) => {
    const own: Cover[] = [];
    for (let column = 0; column < row.length; column++) {
      const rounded = Number(row[column]);
      if (rounded > 0) own.push({ element: elementOf(agent, column), weight: row[column], rounded });
    }
    return own;
  });
  // A gain can cancel, but its error is at most a few roundings of the value that she would bring the set to.
  const error = 4 * (rows.length + elements + 4) * UNIT_ROUNDOFF;
  return {
    floatSet: () => new FloatCoverage(covers, new Array<number>(elements).fill(0), 0, error),
    exactSet: () => new ExactCoverage(covers),
  };
}

class FloatCoverage implements FloatSet {
  constructor(
    private readonly covers: Covers,
    private readonly covered: number[],
    public value: number,
    readonly error: number,
  ) {}

  gain(agent: number): number {
    let gain = 0;
    for (const { element, rounded } of this.covers[agent]) gain += Math.max(0, rounded - this.covered[element]);
    return gain;
  }

  add(agent: number): void {
    this.value += this.gain(agent);
    for (const { element, rounded } of this.covers[agent])
      this.covered[element] = Math.max(this.covered[element], rounded);
  }

  clone(): FloatCoverage {
    return new FloatCoverage(this.covers, this.covered.slice(), this.value, this.error);
  }
}

class ExactCoverage implements ExactSet {
  private cachedTotal?: Decimal;

  constructor(
    private readonly covers: Covers,
    private readonly last?: { readonly parent: ExactCoverage; readonly agent: number },
  ) {}

  with(agent: number): ExactCoverage {
    return new ExactCoverage(this.covers, { parent: this, agent });
  }

  members(): number[] {
    const members: number[] = [];
    for (let link = this.last; link !== undefined; link = link.parent.last) members.push(link.agent);
    return members.reverse();
  }

  value({ value, error }: Pick<FloatSet, 'value' | 'error'>): Real {
    const { lo, hi } = around(value, error);
    return { lo, hi, enclose: (digits) => Enclosure.of(this.total(), digits) };
  }

  grade(): Rational {
    return toRational(this.total());
  }

  gradeCeiling(free: readonly number[], count: number): Rational {
    const gains = free.map((agent) => this.with(agent).total().minus(this.total())).sort((a, b) => b.comparedTo(a));
    return toRational(exactSum([this.total(), ...gains.slice(0, count)]));
  }

  private total(): Decimal {
    if (this.cachedTotal !== undefined) return this.cachedTotal;
    const covered = new Map<number, Numeric>();
    for (const { element, weight } of this.members().flatMap((agent) => this.covers[agent]))
      if (compareDecimals(weight, covered.get(element) ?? 0) > 0) covered.set(element, weight);
    this.cachedTotal = exactSum([...covered.values()]);
    return this.cachedTotal;
  }
}
