import { type FixedPoint, FLOAT } from '../../numeric/arithmetic.js';
import { compareDecimals, exact, type Numeric, powerOfTen } from '../../numeric/decimal.js';
import { IntegerRow } from '../../numeric/integer-row.js';
import type { Rational } from '../../numeric/rational.js';
import { Blocks } from './blocks.js';

/** The agents' vectors in each form that a precision needs. All but the floats are made on demand. */
export class Vectors {
  readonly dimensions: number;
  readonly floats: readonly (readonly number[])[];
  readonly squaredNorms: number[] = [];
  /** Digits that fixed point needs after the point before the shortest vector's gain begins. */
  readonly leadingZeros: number;
  private cachedBlocks?: Blocks;
  private cachedTwins?: Int32Array;
  private readonly integerRows: Record<number, IntegerRow> = {};
  private readonly fixedRows: Map<number, Map<number, bigint[]>> = new Map();

  constructor(
    readonly rows: readonly (readonly Numeric[])[],
    /** False makes every float64 bound vacuous, which leaves all the work to the slow path. */
    readonly fastPath: boolean,
  ) {
    this.dimensions = rows[0]?.length ?? 0;
    this.floats = rows.map((row) => (row.every((entry) => typeof entry === 'number') ? row : row.map(Number)));
    let shortest = 1;
    for (const row of this.floats) {
      let squared = 0;
      for (let axis = 0; axis < row.length; axis++) squared += row[axis] * row[axis];
      this.squaredNorms.push(squared);
      if (squared > 0 && squared < shortest) shortest = squared;
    }
    this.leadingZeros = Math.ceil(-Math.log10(shortest));
  }

  get blocks(): Blocks {
    this.cachedBlocks ??= new Blocks(this);
    return this.cachedBlocks;
  }

  fixed(agent: number, f: FixedPoint): bigint[] {
    const rows = this.fixedRows.get(f.places) ?? new Map<number, bigint[]>();
    const row = rows.get(agent) ?? this.rows[agent].map((entry) => f.of(entry));
    this.fixedRows.set(f.places, rows.set(agent, row));
    return row;
  }

  integers(agent: number): IntegerRow {
    this.integerRows[agent] ??= new IntegerRow(this.rows[agent]);
    return this.integerRows[agent];
  }

  squaredNorm(agent: number): Rational {
    const row = this.integers(agent);
    return { num: row.dot(row), den: powerOfTen(2 * row.places) };
  }

  /** By agent, the first agent whose vector is hers or its opposite. Such agents always have equal gains. */
  get twins(): Int32Array {
    if (this.cachedTwins !== undefined) return this.cachedTwins;
    const twins = new Int32Array(this.rows.length);
    const byShadow = new Map<number, number>();
    const bySpelling = new Map<string, number>();
    const slant = Array.from({ length: this.dimensions }, (_, axis) => Math.sin(axis + 1));
    this.floats.forEach((row, agent) => {
      // Twins cast one shadow. So do vectors that differ only beyond float64, and their digits tell those apart.
      const first = firstWith(byShadow, Math.abs(FLOAT.dot(row, slant, row.length)), agent);
      const isTwin = first === agent || this.areEqual(agent, first) || this.areOpposite(agent, first);
      twins[agent] = isTwin ? first : firstWith(bySpelling, this.spellingUpToSign(agent), agent);
    });
    this.cachedTwins = twins;
    return twins;
  }

  areEqual(a: number, b: number): boolean {
    if (this.squaredNorms[a] !== this.squaredNorms[b]) return false;
    return this.rows[a].every((entry, axis) => compareDecimals(entry, this.rows[b][axis]) === 0);
  }

  /** Float64 dismisses most pairs, and exact arithmetic decides the rest. */
  areAtRightAngles(a: number, b: number): boolean {
    const { floats, squaredNorms, dimensions } = this;
    const overlap = Math.abs(FLOAT.dot(floats[a], floats[b], dimensions));
    if (overlap > 1e-12 * Math.sqrt(squaredNorms[a]) * Math.sqrt(squaredNorms[b])) return false;
    return this.integers(a).dot(this.integers(b)) === 0n;
  }

  private spellingUpToSign(agent: number): string {
    const entries = this.rows[agent].map(exact);
    const isNegative = entries.find((entry) => !entry.isZero())?.isNegative();
    return String(isNegative ? entries.map((entry) => entry.neg()) : entries);
  }

  private areOpposite(a: number, b: number): boolean {
    return this.rows[a].every(
      (entry, axis) =>
        compareDecimals(typeof entry === 'number' ? -entry : exact(entry).neg(), this.rows[b][axis]) === 0,
    );
  }
}

/** The first agent who came with this key. */
function firstWith<K>(firsts: Map<K, number>, key: K, agent: number): number {
  if (!firsts.has(key)) firsts.set(key, agent);
  return firsts.get(key) as number;
}
