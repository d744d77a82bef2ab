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
