import type { FloatInformation } from '../value/information/float-information.js';
import type { Selection } from '../value/information/selection.js';

/** A subproblem: those already bought, and those who may still be. */
export interface SearchNode {
  readonly chosen: Selection;
  readonly information: FloatInformation;
  readonly free: readonly number[];
  /** The budget left, in the whole units of the search. */
  readonly unspent: bigint;
  /** No set in this subproblem is worth more. */
  readonly bound: number;
  /** The parent's λ by agent, as a start for this node's relaxation. */
  readonly weights?: ReadonlyMap<number, number>;
}
