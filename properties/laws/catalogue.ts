import { InputError } from '../../src/errors.js';
import { preview } from '../../src/model/numbers.js';
import { PROPERTY_NAMES, type PropertyName } from '../formats/property-names.js';
import { answers } from './answers.js';
import { approximation } from './approximation.js';
import { budgetFeasibility } from './budget-feasibility.js';
import { conformance } from './conformance/conformance.js';
import { deltaMonotonicity } from './delta-monotonicity.js';
import { deltaTruthfulness } from './delta-truthfulness.js';
import { determinism } from './determinism.js';
import { individualRationality } from './individual-rationality.js';
import type { Law } from './law.js';
import { normalization } from './normalization.js';
import { thresholdPayments } from './threshold-payments.js';

/** A broken guarantee says more than a departure from the algorithm, so `--bail` looks at that last. */
export const LAWS: readonly Law[] = [
  answers,
  normalization,
  individualRationality,
  budgetFeasibility,
  deltaMonotonicity,
  approximation,
  thresholdPayments,
  deltaTruthfulness,
  determinism,
  conformance,
];

export function lawsNamed(names: readonly PropertyName[]): Law[] {
  return LAWS.filter(({ name }) => names.includes(name));
}

export interface PropertyChoice {
  /** Check only these properties. */
  readonly only?: readonly PropertyName[];
  /** Check all but these. */
  readonly skip?: readonly PropertyName[];
}

export function chooseProperties({ only = PROPERTY_NAMES, skip = [] }: PropertyChoice): PropertyName[] {
  for (const [option, names] of Object.entries({ only, skip })) {
    if (!Array.isArray(names))
      throw new InputError(option, `must be a list of properties, but is ${preview(names)}`);
    const unknown = names.find((name) => !PROPERTY_NAMES.includes(name));
    if (unknown !== undefined)
      throw new InputError(option, `${preview(unknown)} is not one of ${PROPERTY_NAMES.join(', ')}`);
  }
  const chosen = PROPERTY_NAMES.filter((name) => only.includes(name) && !skip.includes(name));
  if (chosen.length === 0) throw new InputError('only and skip', 'leave no property to check');
  return chosen;
}
