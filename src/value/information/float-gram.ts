import { FLOAT } from '../../numeric/arithmetic.js';
import { UNIT_ROUNDOFF } from '../../numeric/interval.js';
import type { FloatSet } from '../value.js';
import type { Vectors } from './vectors.js';

/** A member, with her row of the factor. Its identity tells which sets share the members up to her. */
interface Member {
  readonly agent: number;
  readonly row: readonly number[];
  readonly pivot: number;
}

/** An agent's row as far as it was last worked out. Entry t holds for any set whose member t is `against[t]`. */
interface Row {
  readonly entries: number[];
  /** xᵀA⁻¹x after each entry. */
  readonly leverages: number[];
  readonly against: Member[];
}

interface Shared {
  readonly vectors: Vectors;
  readonly rows: Map<number, Row>;
  /** xᵢ·xⱼ by member, then by agent. */
  readonly inners: Map<number, Map<number, number>>;
}

/**
 * A set of k agents in float64, by the Cholesky factor of the k×k matrix G = I + (xᵢ·xⱼ). An agent's row of it grows
 * by one entry a member, so keeping her gain current takes k steps, where `FloatInformation` takes d²/2.
 *
 * The error bound. The factor, with her row, is exact for a matrix whose entry (a, b) is off by at most
 * γ·√(Gₐₐ·G_bb), with |x|² for her own diagonal and γ = (k + d + 4)·u (Higham, Accuracy and Stability of Numerical
 * Algorithms, chapter 10, with the rounding of the inputs and inner products). That moves q = xᵀA⁻¹x by about
 * γ·(√(2k)·|G⁻¹g| + |x|)², where g is her column. As |G⁻¹g|² ≤ q and |x|² ≤ (k + 1)·q, this is under
 * 2γ·(3k + 1)·q. The factor 16·(k + 2) leaves room for the second order, the logarithm and the sum of the gains.
 */
export class FloatGram implements FloatSet {
  private constructor(
    private readonly shared: Shared,
    private readonly members: Member[],
    public value: number,
  ) {}

  static empty(vectors: Vectors): FloatGram {
    return new FloatGram({ vectors, rows: new Map(), inners: new Map() }, [], 0);
  }

  get size(): number {
    return this.members.length;
  }

  get error(): number {
    const { size, shared } = this;
    return 16 * (size + 2) * (size + shared.vectors.dimensions + 4) * UNIT_ROUNDOFF;
  }

  clone(): FloatGram {
    return new FloatGram(this.shared, this.members.slice(), this.value);
  }

  gain(agent: number): number {
    return Math.log1p(this.leverage(agent, this.rowOf(agent)));
  }

  add(agent: number): void {
    const row = this.rowOf(agent);
    const leverage = this.leverage(agent, row);
    this.value += Math.log1p(leverage);
    this.members.push({ agent, row: row.entries.slice(0, this.size), pivot: Math.sqrt(1 + leverage) });
  }

  private leverage(agent: number, { leverages }: Row): number {
    return this.size === 0 ? this.shared.vectors.squaredNorms[agent] : leverages[this.size - 1];
  }

  private rowOf(agent: number): Row {
    const { members, shared } = this;
    let row = shared.rows.get(agent);
    if (row === undefined) {
      row = { entries: [], leverages: [], against: [] };
      shared.rows.set(agent, row);
    }
    const { entries, leverages, against } = row;
    let valid = Math.min(against.length, members.length);
    while (valid > 0 && against[valid - 1] !== members[valid - 1]) valid--;
    if (valid === members.length) return row;
    against.length = valid;
    for (let t = valid; t < members.length; t++) {
      const member = members[t];
      const entry = (this.inner(member.agent, agent) - FLOAT.dot(entries, member.row, t)) / member.pivot;
      entries[t] = entry;
      leverages[t] = (t === 0 ? shared.vectors.squaredNorms[agent] : leverages[t - 1]) - entry * entry;
      against.push(member);
    }
    return row;
  }

  private inner(member: number, agent: number): number {
    const { inners, vectors } = this.shared;
    let known = inners.get(member);
    if (known === undefined) {
      known = new Map();
      inners.set(member, known);
    }
    let inner = known.get(agent);
    if (inner === undefined) {
      inner = FLOAT.dot(vectors.floats[member], vectors.floats[agent], vectors.dimensions);
      known.set(agent, inner);
    }
    return inner;
  }
}
