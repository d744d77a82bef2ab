import type { Explained } from '../../diagnosis/findings.js';
import type { PropertyName } from '../../formats/property-names.js';
import { type Finding, queriesOf } from '../../formats/report.js';
import { Log } from '../../probing/log.js';
import type { Session } from '../../probing/session.js';
import { unlessAborted } from '../../subjects/abort.js';
import type { SubjectSpec } from '../../subjects/source.js';
import { isFatal } from '../../subjects/subject.js';
import { Examiner } from '../examiner.js';
import { type Ledger, ledgerOf } from '../ledger.js';
import { openSession, remembering } from '../open-session.js';
import type { Plan } from '../plan.js';
import { type Scheduled, schedule } from '../schedule.js';
import { type Narrowing, Scope } from '../scope.js';
import { kindToAvoid } from './avoid.js';

export interface Job {
  readonly spec: SubjectSpec;
  readonly plan: Plan;
  readonly job: number;
  /** The order of the first case to run. After a crash all jobs start again, so that they avoid the same instances. */
  readonly from: number;
  readonly avoided: readonly Narrowing[];
  /** The properties that have a finding. */
  readonly failed: readonly PropertyName[];
}

export interface CaseResult {
  readonly ledger: Ledger;
  /** The subject crashed or hung on this kind of instance. */
  readonly avoid?: Narrowing;
}

/** Runs one job's cases on one long-lived subject. It ends quietly when `signal` aborts. */
export async function* runJob(job: Job, signal: AbortSignal): AsyncGenerator<CaseResult> {
  const runner = new Runner(job, signal);
  try {
    for (const scheduled of schedule(job.plan)) {
      if (scheduled.job !== job.job || scheduled.order < job.from) continue;
      const result = signal.aborted ? undefined : await runner.run(scheduled);
      if (result === undefined) return;
      yield result;
      if (result.ledger.stopped !== undefined || result.avoid !== undefined) return;
    }
  } finally {
    runner.subject.close();
  }
}

/** Asks a case, judges its replies, and examines the violations that are news. */
class Runner {
  readonly subject: ReturnType<typeof remembering>;
  private readonly scope: Scope;
  private readonly session: Session;
  private readonly examiner: Examiner;
  private hasPaid = false;

  constructor(
    private readonly job: Job,
    private readonly signal: AbortSignal,
  ) {
    const { campaign, around, timeout, unknownMistake } = job.plan;
    this.scope = new Scope(campaign, around);
    for (const kind of job.avoided) this.scope.narrow(kind);
    this.session = openSession(job.spec, campaign, {
      timeout,
      signal,
      admits: (asked) => this.scope.admits(asked),
    });
    this.subject = remembering(this.session.source.open());
    this.examiner = new Examiner(this.session, {
      history: this.subject.history,
      failed: job.failed,
      bail: campaign.bail,
      unknownMistake,
      signal,
    });
  }

  async run(scheduled: Scheduled): Promise<CaseResult | undefined> {
    const { scope, subject, signal } = this;
    const { source, claims } = this.session;
    const own = scheduled.regression?.counterexample.property;
    const judged = { ...claims, properties: claims.properties.filter((name) => own === undefined || name === own) };
    const log = new Log(judged);
    const before = source.queries;
    const session = this.session.with({ log }, judged);
    const shown = await unlessAborted(signal, scheduled.ask({ session, log, subject, scope }));
    // A case that is cut short still owes the violations that it has seen.
    if (shown === undefined && log.found.length === 0) return undefined;
    const { origin, script, ...entries } = shown ?? {};
    const examined = await this.examiner.examineAll(log.found, scheduled.regression && script);
    const { flaky, isStateful } = examined;
    const findings = examined.findings.map((found) => placed(found, scheduled));

    // A regression is asked again by all properties, which is where a fault of another kind gets judged.
    const isJudged = (own ?? 'answers') === 'answers' && !flaky.some((text) => text.startsWith('answers:'));
    const crash = isJudged && log.failure !== undefined && isFatal(log.failure.fault) ? log.failure : undefined;
    const isBailing = this.job.plan.campaign.bail && findings.length > 0;
    const goesOn = crash !== undefined && !isStateful && !isBailing && !signal.aborted;
    const shrunk = findings.find(({ property }) => property === 'answers')?.probes.at(-1);
    const isFirst = this.job.avoided.length === 0;
    const avoid = goesOn
      ? await unlessAborted(signal, kindToAvoid(this.session, shrunk ?? crash, origin, isFirst))
      : undefined;
    const isLost = isStateful || (goesOn && avoid === undefined && !signal.aborted);
    const ledger: Ledger = {
      ...ledgerOf(log),
      ...entries,
      findings,
      flaky,
      queries: source.queries - before - queriesOf(findings),
      stopped: isLost ? 'subject' : isBailing ? 'bail' : undefined,
    };
    this.hasPaid ||= ledger.replies.paid > 0;
    return { ledger: withoutUncounted(ledger, scheduled, this.hasPaid), avoid };
  }
}

function placed(found: Explained, { phase, generated, order, regression }: Scheduled): Finding {
  const file = found.via === undefined ? regression?.file : undefined;
  return { ...found, file: file ?? null, foundAt: phase === 'saved' ? 0 : generated, order };
}

/** What bears on the verdict always counts: a missing outcome, or missing payments from a subject that `hasPaid`. */
function withoutUncounted(ledger: Ledger, { uncounted }: Scheduled, hasPaid: boolean): Ledger {
  if (uncounted === undefined) return ledger;
  const rest = { ...ledger, checked: {}, replies: { ...ledger.replies, paid: 0 } };
  if (uncounted === 'cases') return rest;
  if (hasPaid) return { ...rest, queries: 0 };
  const { 'no-payments': _, ...unjudged } = ledger.unjudged;
  return { ...rest, queries: 0, unjudged, replies: { ...rest.replies, unpaid: 0 } };
}
