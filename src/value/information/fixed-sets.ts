import type { FixedPoint } from '../../numeric/arithmetic.js';
import { FixedGram } from './fixed-gram.js';
import { FixedInformation, type FixedSet, fixedPointFor } from './fixed-information.js';
import type { Vectors } from './vectors.js';

/** A set may differ from its anchor in this many agents. Each costs a guard digit. */
const MOST_CHANGES = 12;
const MOST_ANCHORS = 6;

interface Anchor {
  readonly members: readonly number[];
  /** By agent. */
  readonly isMember: Uint8Array;
  readonly set: FixedSet;
}

/**
 * A set with one agent added or removed, by the Sherman–Morrison formula. As A ⪰ I before and after, no overlap
 * exceeds about 1 and the pivot is at least about 1/2, so the error grows by a factor under 1 + 4 + 4 + 1.
 */
class Neighbour implements FixedSet {
  readonly error: bigint;
  private readonly pivot: bigint;
  private readonly known: Map<number, bigint> = new Map();

  constructor(
    private readonly f: FixedPoint,
    private readonly parent: FixedSet,
    private readonly agent: number,
    private readonly sign: 1n | -1n,
  ) {
    this.pivot = f.one + sign * this.toAgent(agent);
    this.error = 10n * parent.error;
  }

  overlap(a: number, b: number): bigint {
    return this.parent.overlap(a, b) - (this.sign * this.toAgent(a) * this.toAgent(b)) / this.pivot;
  }

  determinant(): bigint {
    return this.f.mul(this.parent.determinant(), this.pivot);
  }

  private toAgent(other: number): bigint {
    const overlap = this.known.get(other) ?? this.parent.overlap(other, this.agent);
    this.known.set(other, overlap);
    return overlap;
  }
}

/** Sets in fixed point, at one precision. The winners' runs end in nearly the same set, so it is factored once. */
export class FixedSets {
  readonly f: FixedPoint;
  private readonly anchors: Anchor[] = [];

  constructor(
    private readonly vectors: Vectors,
    digits: number,
  ) {
    this.f = fixedPointFor(vectors, digits + MOST_CHANGES);
  }

  of(members: readonly number[]): FixedSet {
    const { vectors, f, anchors } = this;
    // A factorisation takes about k·min(k, d)·d steps, and m changes about m²·d.
    const mostChanges = Math.min(
      MOST_CHANGES,
      Math.sqrt(members.length * Math.min(members.length, vectors.dimensions)) / 2,
    );
    const isMember = new Uint8Array(vectors.rows.length);
    for (const agent of members) isMember[agent] = 1;
    for (const anchor of anchors) {
      const added = members.filter((agent) => !anchor.isMember[agent]);
      if (2 * added.length + anchor.members.length - members.length > mostChanges) continue;
      const removed = anchor.members.filter((agent) => !isMember[agent]);
      const grown = added.reduce((set, agent) => new Neighbour(f, set, agent, 1n), anchor.set);
      return removed.reduce((set, agent) => new Neighbour(f, set, agent, -1n), grown);
    }
    const set = new (members.length < vectors.dimensions ? FixedGram : FixedInformation)(vectors, f, members);
    if (anchors.unshift({ members, isMember, set }) > MOST_ANCHORS) anchors.pop();
    return set;
  }
}
