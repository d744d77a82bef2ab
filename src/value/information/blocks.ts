import { powerOfTen } from '../../numeric/decimal.js';
import type { IntegerRow } from '../../numeric/integer-row.js';

/** What is needed of a market's vectors to split them. */
interface Vectors {
  readonly dimensions: number;
  readonly floats: readonly (readonly number[])[];
  readonly twins: Int32Array;
  integers(agent: number): IntegerRow;
  areAtRightAngles(a: number, b: number): boolean;
}

/** A vector as `entries` / √`squaredScale`, on the axes of its block. Each has a scale of its own. */
export interface IntegerVector {
  readonly block: number;
  readonly entries: readonly bigint[];
  readonly squaredScale: bigint;
  /** Whether her block holds nothing but this vector and its opposite. */
  readonly isAlone: boolean;
}

interface Block {
  readonly index: number;
  /** One agent for each distinct vector. */
  readonly agents: readonly number[];
  readonly axes: readonly number[];
}

/** Looking for right angles can take the square of the number of vectors, so beyond this it is not tried. */
const MOST_COMPARED = 1024;

/**
 * Splits the agents into blocks that are at right angles to each other. A member of one block changes no gain in
 * another, so exact arithmetic works on one small block at a time. That is what makes markets full of ties cheap.
 */
export class Blocks {
  readonly count: number = 0;
  private readonly blockOf: Block[] = [];
  private readonly integerVectors: IntegerVector[] = [];

  constructor(private readonly vectors: Vectors) {
    for (const { agents, axes } of byAxes(vectors)) {
      for (const part of agents.length > MOST_COMPARED ? [agents] : this.byAngles(agents)) {
        const block = { index: this.count++, agents: part, axes };
        for (const agent of part) this.blockOf[agent] = block;
      }
    }
  }

  /** Twins share one object, so that what is known of one serves the other. */
  vector(agent: number): IntegerVector {
    const { vectors } = this;
    const first = vectors.twins[agent];
    if (this.integerVectors[first] === undefined) {
      const block = this.blockOf[first];
      const { entries, places } = vectors.integers(first);
      this.integerVectors[first] = {
        block: block.index,
        entries: block.axes.map((axis) => entries[axis]),
        squaredScale: powerOfTen(2 * places),
        isAlone: block.agents.length === 1,
      };
    }
    return this.integerVectors[first];
  }

  private byAngles(agents: readonly number[]): number[][] {
    const parts: number[][] = [];
    for (let left = agents; left.length > 0; ) {
      const part = [left[0]];
      left = left.slice(1);
      for (let k = 0; k < part.length && left.length > 0; k++) {
        const isApart = left.map((other) => this.vectors.areAtRightAngles(part[k], other));
        part.push(...left.filter((_, place) => !isApart[place]));
        left = left.filter((_, place) => isApart[place]);
      }
      parts.push(part);
    }
    return parts;
  }
}

/** Groups of axes that no vector straddles, each with its distinct vectors. */
function byAxes({ floats, twins, dimensions }: Vectors): { agents: number[]; axes: number[] }[] {
  const distinct = [...floats.keys()].filter((agent) => twins[agent] === agent);
  const firstAxis = (agent: number): number =>
    Math.max(
      0,
      floats[agent].findIndex((entry) => entry !== 0),
    );
  let groupOf = Array.from({ length: dimensions }, (_, axis) => axis);
  for (const agent of distinct) {
    const first = firstAxis(agent);
    for (let axis = first + 1; axis < dimensions; axis++) {
      const [kept, merged] = [groupOf[first], groupOf[axis]];
      if (floats[agent][axis] !== 0 && kept !== merged)
        groupOf = groupOf.map((group) => (group === merged ? kept : group));
    }
  }
  const groups = groupOf.map(() => ({ agents: [] as number[], axes: [] as number[] }));
  for (const [axis, group] of groupOf.entries()) groups[group].axes.push(axis);
  for (const agent of distinct) groups[groupOf[firstAxis(agent)]].agents.push(agent);
  return groups.filter(({ agents }) => agents.length > 0);
}
