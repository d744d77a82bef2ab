import { type Numeric, powerOfTen, splitDecimal } from '../../numeric/decimal.js';

/** A vector as `entries` / √`squaredScale`, on the axes of its block. */
export interface IntegerVector {
  readonly block: number;
  readonly entries: readonly bigint[];
  readonly squaredScale: bigint;
}

/**
 * Splits the axes into groups that no vector straddles. A(S) is block diagonal along them, so exact
 * arithmetic works on one small block at a time. That is what makes markets full of ties cheap.
 */
export class Blocks {
  private readonly blockOfAxis: number[];
  private readonly axesOfBlock: number[][] = [];
  private readonly integerVectors: Map<number, IntegerVector> = new Map();

  constructor(
    private readonly rows: readonly (readonly Numeric[])[],
    private readonly floats: readonly (readonly number[])[],
  ) {
    let blockOfAxis = (floats[0] ?? []).map((_, axis) => axis);
    for (const row of floats) {
      const first = row.findIndex((entry) => entry !== 0);
      for (let axis = first + 1; axis < row.length; axis++) {
        const [kept, merged] = [blockOfAxis[first], blockOfAxis[axis]];
        if (row[axis] !== 0 && kept !== merged) blockOfAxis = blockOfAxis.map((b) => (b === merged ? kept : b));
      }
    }
    this.blockOfAxis = blockOfAxis;
    blockOfAxis.forEach((block, axis) => {
      this.axesOfBlock[block] ??= [];
      this.axesOfBlock[block].push(axis);
    });
  }

  vector(agent: number): IntegerVector {
    let vector = this.integerVectors.get(agent);
    if (vector === undefined) {
      const block =
        this.blockOfAxis[
          Math.max(
            0,
            this.floats[agent].findIndex((entry) => entry !== 0),
          )
        ];
      const parts = this.axesOfBlock[block].map((axis) => splitDecimal(this.rows[agent][axis]));
      const most = Math.max(...parts.map((part) => part.places));
      const entries = parts.map(({ units, places }) => units * powerOfTen(most - places));
      vector = { block, entries, squaredScale: powerOfTen(2 * most) };
      this.integerVectors.set(agent, vector);
    }
    return vector;
  }
}
