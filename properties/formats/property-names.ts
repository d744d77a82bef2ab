/** The properties, in the order of a report. */
export const PROPERTY_NAMES = [
  'answers',
  'normalization',
  'individual-rationality',
  'budget-feasibility',
  'delta-monotonicity',
  'approximation',
  'threshold-payments',
  'delta-truthfulness',
  'determinism',
  'conformance',
] as const;

export type PropertyName = (typeof PROPERTY_NAMES)[number];

export function isShipped(name: string): boolean {
  return (PROPERTY_NAMES as readonly string[]).includes(name);
}

/** Why a law of the user's cannot have this name, which becomes a file name, a flag's value and a key. */
export function lawNameProblem(name: string): string | undefined {
  if (isShipped(name) || name in Object.prototype) return 'is taken';
  return /^\p{L}[\p{L}\p{N}_-]{0,59}$/u.test(name)
    ? undefined
    : 'must be a letter and then at most 59 letters, digits, hyphens or underscores';
}

/** A law of the user's goes wherever a property does. The type lists only ours, so that a misspelt one is caught. */
export function ownPropertyName(name: string): PropertyName {
  return name as PropertyName;
}

/** Ours, and then the user's. */
export function propertyNamesOf({ ownLaws = [] }: { readonly ownLaws?: readonly string[] }): PropertyName[] {
  return [...PROPERTY_NAMES, ...ownLaws.map(ownPropertyName)];
}
