import type { PropertyName } from '../formats/property-names.js';
import type { SubjectSpec } from '../subjects/source.js';
import { type CaseResult, CaseRunner } from './case-runner.js';
import type { Plan } from './plan.js';
import { schedule } from './schedule.js';
import type { Narrowing } from './scope.js';

/** Where the jobs take up a campaign. After a crash they all start again, so that they avoid the same instances. */
export interface Resumption {
  /** The order of the first case to run. */
  readonly from: number;
  readonly avoided: readonly Narrowing[];
  /** The properties that have a finding. */
  readonly failed: readonly PropertyName[];
}

export interface Job {
  readonly spec: SubjectSpec;
  readonly plan: Plan;
  readonly resumption: Resumption;
  readonly job: number;
}

/** Runs one job's cases on one long-lived subject, and examines what it finds. It ends quietly when `signal` aborts. */
export async function* runJob(
  { spec, plan, resumption, job }: Job,
  signal: AbortSignal,
): AsyncGenerator<CaseResult> {
  const runner = new CaseRunner(spec, plan, resumption, signal);
  try {
    for (const scheduled of schedule(plan)) {
      if (scheduled.job !== job || scheduled.order < resumption.from) continue;
      signal.throwIfAborted();
      const result = await runner.run(scheduled);
      yield result;
      if (result.endsCampaign || result.avoid || (plan.campaign.bail && result.ledger.findings.length > 0)) return;
    }
  } catch (thrown) {
    if (!signal.aborted || thrown !== signal.reason) throw thrown;
  } finally {
    runner.close();
  }
}
