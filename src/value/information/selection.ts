import type { FixedPoint } from '../../numeric/arithmetic.js';
import { around } from '../../numeric/interval.js';
import { compareRationals, ONE, product, type Rational } from '../../numeric/rational.js';
import type { Real } from '../../numeric/real.js';
import type { ExactSet, FloatSet, Value } from '../value.js';
import type { IntegerVector } from './blocks.js';
import { type ExactBlock, emptyBlock } from './exact-information.js';
import { encloseGain, encloseValue, type FixedSet } from './fixed-information.js';
import { FixedSets } from './fixed-sets.js';
import { FloatInformation } from './float-information.js';
import type { Vectors } from './vectors.js';

/** What all sets on one market share. */
interface Shared {
  readonly emptyBlocks: ExactBlock[];
  /** By digits. */
  readonly fixedSets: Map<number, FixedSets>;
}

const sharedBy: WeakMap<Vectors, Shared> = new WeakMap();

/** An immutable set S of agents. It costs nothing until it is asked what float64 could not tell. */
export class Selection implements ExactSet {
  /** Only those that have a member. */
  private blocks?: readonly (ExactBlock | undefined)[];

  private constructor(
    private readonly vectors: Vectors,
    private readonly parent?: Selection,
    /** Those who joined the parent: the entries from `from` on. */
    private readonly joined: readonly number[] = [],
    private readonly from: number = 0,
  ) {}

  static of(vectors: Vectors, agents: readonly number[] = []): Selection {
    return new Selection(vectors).withAll(agents, 0);
  }

  /** Made on demand: most markets never need it, and each entry of a weak map slows every collection. */
  private get shared(): Shared {
    const shared = sharedBy.get(this.vectors) ?? { emptyBlocks: [], fixedSets: new Map() };
    sharedBy.set(this.vectors, shared);
    return shared;
  }

  with(agent: number): Selection {
    return new Selection(this.vectors, this, [agent]);
  }

  /** With the `agents` from a place on. The list is shared, not copied. */
  withAll(agents: readonly number[], from: number): Selection {
    return new Selection(this.vectors, this, agents, from);
  }

  /** Frees the exact matrices of this set and of those that it grew from, back to `kept`. They return on demand. */
  release(kept: Selection): void {
    for (let set: Selection | undefined = this; set && set !== kept; set = set.parent) set.blocks = undefined;
  }

  /** Only those who joined after `earlier`, where that is given. */
  members(earlier?: Selection): number[] {
    const members: number[] = [];
    for (let set: Selection | undefined = this; set && set !== earlier; set = set.parent)
      for (let k = set.joined.length - 1; k >= set.from; k--) members.push(set.joined[k]);
    return members.reverse();
  }

  /** exp(m(S)) for one more agent, exactly. */
  growth(agent: number): Rational {
    const vector = this.vectors.blocks.vector(agent);
    return this.blockAt(this.exactBlocks(), vector).growth(vector);
  }

  /** exp(V(S)), exactly. */
  grade(): Rational {
    return this.exactBlocks().reduce(
      (total: Rational, block) => (block ? product(total, block.determinant) : total),
      ONE,
    );
  }

  gradeCeiling(free: readonly number[], count: number): Rational {
    const growths = free.map((agent) => this.growth(agent)).sort((a, b) => compareRationals(b, a));
    return growths.slice(0, count).reduce(product, this.grade());
  }

  /** m(S) for one more agent, given its float64 estimate and that estimate's relative error. */
  gain(agent: number, estimate: number, error: number): Real {
    const { lo, hi } = around(estimate, error);
    return { lo, hi, enclose: (digits) => encloseGain(...this.fixed(digits), agent, digits) };
  }

  value(float: Pick<FloatSet, 'value' | 'error'>): Real {
    const { lo, hi } = around(float.value, float.error);
    return { lo, hi, enclose: (digits) => encloseValue(...this.fixed(digits), digits) };
  }

  private fixed(digits: number): [FixedPoint, FixedSet] {
    const { fixedSets } = this.shared;
    const sets = fixedSets.get(digits) ?? new FixedSets(this.vectors, digits);
    fixedSets.set(digits, sets);
    return [sets.f, sets.of(this.members())];
  }

  private blockAt(blocks: readonly (ExactBlock | undefined)[], vector: IntegerVector): ExactBlock {
    const { emptyBlocks } = this.shared;
    emptyBlocks[vector.block] ??= emptyBlock(vector);
    return blocks[vector.block] ?? emptyBlocks[vector.block];
  }

  private exactBlocks(): readonly (ExactBlock | undefined)[] {
    if (this.blocks !== undefined) return this.blocks;
    const layout = this.vectors.blocks;
    let known: Selection = this;
    while (known.blocks === undefined && known.parent !== undefined) known = known.parent;
    const blocks = known.blocks?.slice() ?? new Array<ExactBlock | undefined>(layout.count).fill(undefined);
    for (const agent of this.members(known)) {
      const vector = layout.vector(agent);
      blocks[vector.block] = this.blockAt(blocks, vector).with(vector);
    }
    this.blocks = blocks;
    return blocks;
  }
}

/** V(S) = ln det(I + Σ xᵢxᵢᵀ). */
export function informationValue(vectors: Vectors): Value {
  return { floatSet: () => FloatInformation.identity(vectors), exactSet: () => Selection.of(vectors) };
}
