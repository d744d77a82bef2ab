import { around } from '../../numeric/interval.js';
import { ONE, product, type Rational } from '../../numeric/rational.js';
import type { Real } from '../../numeric/real.js';
import { ExactInformation } from './exact-information.js';
import { FixedGram } from './fixed-gram.js';
import { FixedInformation, fixedPointFor } from './fixed-information.js';
import { FloatInformation } from './float-information.js';
import type { Vectors } from './vectors.js';

interface ExactState {
  readonly blocks: readonly ExactInformation[];
  readonly determinant: Rational;
}

/** An immutable set S of agents. It costs nothing until it is asked what float64 could not tell. */
export class Selection {
  private exactState?: ExactState;
  private fixed?: { readonly digits: number; readonly information: FixedInformation | FixedGram };

  private constructor(
    private readonly vectors: Vectors,
    private readonly last?: { readonly parent: Selection; readonly agent: number },
  ) {}

  static of(vectors: Vectors, agents: readonly number[] = []): Selection {
    return agents.reduce((set, agent) => set.with(agent), new Selection(vectors));
  }

  with(agent: number): Selection {
    return new Selection(this.vectors, { parent: this, agent });
  }

  /** In the order in which they joined. */
  members(): number[] {
    const members: number[] = [];
    for (let link = this.last; link !== undefined; link = link.parent.last) members.push(link.agent);
    return members.reverse();
  }

  /** exp(m(S)) for one more agent, exactly. */
  growth(agent: number): Rational {
    const vector = this.vectors.blocks.vector(agent);
    return this.exact().blocks[vector.block].growth(vector);
  }

  /** exp(V(S)), exactly. */
  determinant(): Rational {
    return this.exact().determinant;
  }

  /** m(S) for one more agent, given its float64 estimate and that estimate's relative error. */
  gain(agent: number, estimate: number, error: number): Real {
    const { lo, hi } = around(estimate, error);
    return { lo, hi, enclose: (digits) => this.information(digits).gain(agent, digits) };
  }

  /** V(S), given the float64 form of this same set. */
  value(float: FloatInformation): Real {
    const { lo, hi } = around(float.value, float.error);
    return { lo, hi, enclose: (digits) => this.information(digits).value(digits) };
  }

  private information(digits: number): FixedInformation | FixedGram {
    if (this.fixed?.digits !== digits) {
      const { vectors } = this;
      const members = this.members();
      const Smaller = members.length < vectors.dimensions ? FixedGram : FixedInformation;
      this.fixed = { digits, information: new Smaller(vectors, fixedPointFor(vectors, digits), members) };
    }
    return this.fixed.information;
  }

  // A loop, because a recursion would be as deep as the set is large.
  private exact(): ExactState {
    if (this.exactState !== undefined) return this.exactState;
    const pending: Selection[] = [];
    for (let set: Selection | undefined = this; set && !set.exactState; set = set.last?.parent) pending.push(set);
    for (const set of pending.reverse()) set.exactState = set.extendParent();
    return this.exact();
  }

  private extendParent(): ExactState {
    if (this.last === undefined) {
      return { blocks: new Array(this.vectors.dimensions).fill(ExactInformation.identity()), determinant: ONE };
    }
    const { blocks, determinant } = this.last.parent.exact();
    const vector = this.vectors.blocks.vector(this.last.agent);
    const block = blocks[vector.block];
    const growth = block.growth(vector);
    return {
      blocks: blocks.with(vector.block, block.with(vector)),
      // The growths of a block telescope, so cancelling keeps the determinant as short as the blocks' own.
      determinant: product(
        { num: determinant.num / (growth.den / vector.squaredScale), den: determinant.den },
        { num: growth.num, den: vector.squaredScale },
      ),
    };
  }
}

/** V(S) for any set of agents. */
export function valueOfSet(vectors: Vectors, agents: readonly number[]): Real {
  const float = FloatInformation.identity(vectors);
  for (const agent of agents) float.add(agent);
  return Selection.of(vectors, agents).value(float);
}
