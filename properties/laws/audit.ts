import type { Instance, Outcome } from '../../src/model/instance.js';
import { worstVerdict } from '../campaign/replay.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Verdict } from '../formats/report.js';
import type { Standard } from '../probing/probe-case.js';
import { LAWS } from './catalogue.js';
import { Observation } from './evidence.js';
import type { Breach } from './law.js';

export interface Audit {
  readonly verdict: Verdict;
  readonly properties: readonly { name: PropertyName; status: Verdict | 'skipped'; checked: number }[];
  readonly violations: readonly (Breach & { property: PropertyName; id?: string })[];
}

/** Judges one recorded auction by the properties that need no second question. */
export function audit(instance: Instance, outcome: Outcome, standard: Standard): Audit {
  const observation = new Observation(instance, outcome);
  const results = LAWS.map(({ name, checkOutcome, needsPayments }) => {
    const isSkipped =
      !checkOutcome || !standard.properties.includes(name) || (needsPayments && outcome.payments === undefined);
    const breaches = isSkipped ? undefined : checkOutcome(observation, standard);
    // With no winner, nobody can be underpaid.
    const isVacuous = needsPayments && outcome.winners.length === 0;
    const judged: Verdict = breaches?.length ? 'fail' : breaches || isVacuous ? 'pass' : 'inconclusive';
    return { name, status: isSkipped ? ('skipped' as const) : judged, breaches };
  });
  return {
    verdict: worstVerdict(results.map(({ status }) => status)),
    properties: results.map(({ name, status, breaches }) => ({ name, status, checked: breaches ? 1 : 0 })),
    violations: results.flatMap(({ name, breaches = [] }) =>
      breaches.map((breach) => ({
        property: name,
        ...breach,
        id: breach.agent === undefined ? undefined : instance.ids?.[breach.agent],
      })),
    ),
  };
}
