import type { ExactSet, FloatSet } from '../value/value.js';

/** A subproblem: those already bought, and those who may still be. */
export interface SearchNode {
  readonly chosen: ExactSet;
  readonly float: FloatSet;
  readonly free: readonly number[];
  /** The budget left, in the whole units of the search. */
  readonly unspent: bigint;
  /** No set in this subproblem is worth more. */
  readonly bound: number;
  /** The parent's λ by agent, as a start for this node's relaxation. */
  readonly weights?: ReadonlyMap<number, number>;
}
