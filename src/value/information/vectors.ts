import type { FixedPoint } from '../../numeric/arithmetic.js';
import { compareDecimals, type Numeric } from '../../numeric/decimal.js';
import { Blocks } from './blocks.js';

/** The agents' vectors in each form that a precision needs. All but the floats are made on demand. */
export class Vectors {
  readonly dimensions: number;
  readonly floats: readonly (readonly number[])[];
  readonly squaredNorms: number[] = [];
  /** Digits that fixed point needs after the point before the shortest vector's gain begins. */
  readonly leadingZeros: number;
  private cachedBlocks?: Blocks;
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
    this.cachedBlocks ??= new Blocks(this.rows, this.floats);
    return this.cachedBlocks;
  }

  fixed(agent: number, f: FixedPoint): bigint[] {
    const rows = this.fixedRows.get(f.places) ?? new Map<number, bigint[]>();
    const row = rows.get(agent) ?? this.rows[agent].map((entry) => f.of(entry));
    this.fixedRows.set(f.places, rows.set(agent, row));
    return row;
  }

  areEqual(a: number, b: number): boolean {
    if (this.squaredNorms[a] !== this.squaredNorms[b]) return false;
    return this.rows[a].every((entry, axis) => compareDecimals(entry, this.rows[b][axis]) === 0);
  }
}
