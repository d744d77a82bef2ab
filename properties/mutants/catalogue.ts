import { ALLOCATION_MUTANTS } from './allocation.js';
import { EDGE_MUTANTS } from './edges.js';
import type { Mutant } from './mutant.js';
import { NUMERIC_MUTANTS } from './numerics.js';
import { PAYMENT_MUTANTS } from './payments.js';
import { STATE_MUTANTS } from './state.js';

export const MUTANTS: readonly Mutant[] = [
  ...ALLOCATION_MUTANTS,
  ...PAYMENT_MUTANTS,
  ...NUMERIC_MUTANTS,
  ...EDGE_MUTANTS,
  ...STATE_MUTANTS,
];

export function mutantNamed(name: string): Mutant {
  const found = MUTANTS.find((mutant) => mutant.name === name);
  if (found === undefined) throw new Error(`no mutant is called ${name}`);
  return found;
}
