import type { Instance, Outcome } from '../../src/model/instance.js';
import { Market } from '../../src/value/market.js';
import type { Claims } from '../formats/counterexample.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Verdict } from '../formats/report.js';
import { worstVerdict } from '../formats/report.js';
import { LAWS } from './catalogue.js';
import { Observation } from './evidence.js';
import type { Breach } from './law.js';

export interface Audit {
  readonly verdict: Verdict;
  readonly properties: readonly { name: PropertyName; status: Verdict | 'skipped'; checked: number }[];
  readonly violations: readonly (Breach & { property: PropertyName; id?: string })[];
}

/** Judges one recorded auction by the properties that need no second question. */
export function audit(instance: Instance, outcome: Outcome, claims: Claims): Audit {
  const observation = new Observation(instance, outcome, Market.of(instance, { value: claims.value }));
  const results = LAWS.map(({ name, checkOutcome, needsPayments }) => {
    const isSkipped =
      !checkOutcome || !claims.properties.includes(name) || (needsPayments && outcome.payments === undefined);
    const breaches = isSkipped ? undefined : checkOutcome(observation, claims);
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
