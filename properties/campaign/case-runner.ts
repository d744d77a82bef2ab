import { examine } from '../diagnosis/findings.js';
import { ratioHistogram, spendHistogram } from '../formats/histogram.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Finding } from '../formats/report.js';
import { queriesOf } from '../formats/report.js';
import type { Probe } from '../laws/evidence.js';
import type { Violation } from '../laws/law.js';
import { Log } from '../probing/log.js';
import type { Session } from '../probing/session.js';
import type { SubjectSpec } from '../subjects/source.js';
import { isFatal } from '../subjects/subject.js';
import { kindToAvoid } from './avoid.js';
import { type Asked, CaseAsker } from './case-asker.js';
import type { Resumption } from './job.js';
import { EMPTY_LEDGER, type Ledger, ledgerOf, onceEach } from './ledger.js';
import { openSession, remembering } from './open-session.js';
import type { Plan } from './plan.js';
import type { Scheduled } from './schedule.js';
import { type Narrowing, Scope } from './scope.js';

export interface CaseResult {
  readonly ledger: Ledger;
  /** The subject crashed or hung on this kind of instance. */
  readonly avoid?: Narrowing;
  /** The subject is lost, or in a state in which going on would show nothing more. */
  readonly endsCampaign: boolean;
}

/** Asks a case, judges its replies, and examines the violations that are news. */
export class CaseRunner {
  private readonly session: Session;
  private readonly subject: ReturnType<typeof remembering>;
  private readonly asker: CaseAsker;
  private readonly failed: Set<PropertyName>;

  constructor(
    spec: SubjectSpec,
    private readonly plan: Plan,
    private readonly resumption: Resumption,
    private readonly signal: AbortSignal,
  ) {
    const scope = new Scope(plan.campaign, plan.around);
    for (const kind of resumption.avoided) scope.narrow(kind);
    this.session = openSession(spec, plan.campaign, {
      timeout: plan.timeout,
      signal,
      admits: (instance) => scope.admits(instance),
    });
    this.subject = remembering(this.session.source.open());
    this.asker = new CaseAsker(plan, scope, this.subject);
    this.failed = new Set(resumption.failed);
  }

  async run(scheduled: Scheduled): Promise<CaseResult> {
    const { item } = scheduled;
    const { source, claims } = this.session;
    const own = item.kind === 'regression' ? item.saved.counterexample.property : undefined;
    const judged = { ...claims, properties: claims.properties.filter((name) => own === undefined || name === own) };
    const log = new Log(judged);
    const before = source.queries;
    // A case that is cut short still owes the violations that it has seen.
    const isOwed = (thrown: unknown): boolean =>
      this.signal.aborted && thrown === this.signal.reason && log.found.length > 0;
    const { origin, script, ...asked } = await this.asker
      .ask(item, this.session.with({ log }, judged), log)
      .catch((thrown: unknown): Asked | Promise<Asked> => (isOwed(thrown) ? {} : Promise.reject(thrown)));
    const { findings, flaky, isStateful } = await this.examineAll(log.found, scheduled, script);

    // A regression is asked again as a corpus case, which is where a fault of another kind gets judged.
    const isJudged =
      (own === undefined || own === 'answers') && !flaky.some(({ property }) => property === 'answers');
    const crash = isJudged && log.failure !== undefined && isFatal(log.failure.fault) ? log.failure : undefined;
    const shrunk = findings.find(({ property }) => property === 'answers')?.probes.at(-1);
    const goesOn =
      crash !== undefined &&
      !isStateful &&
      !this.signal.aborted &&
      !(this.plan.campaign.bail && findings.length > 0);
    const avoid = goesOn ? await this.avoid(shrunk ?? crash, origin) : undefined;
    const whole = {
      ...ledgerOf(log),
      instances: Number(item.kind === 'generated' && asked.regimes !== undefined),
      regimes: onceEach(asked.regimes ?? []),
      ratios: ratioHistogram(asked.ratio),
      spend: spendHistogram(asked.spend),
      lowerBound: asked.lowerBound,
      findings,
      flaky: flaky.map(({ property, message }) => `${property}: ${message}`),
      queries: source.queries - before - queriesOf(findings),
    };
    const { checked, replies } = EMPTY_LEDGER;
    const uncounted = {
      regression: { checked, replies },
      corpus: { checked, replies },
      rung: { checked, replies: { ...replies, failed: whole.replies.failed }, queries: 0 },
    };
    return {
      ledger: { ...whole, ...uncounted[item.kind as keyof typeof uncounted] },
      avoid,
      endsCampaign: isStateful || (goesOn && avoid === undefined),
    };
  }

  close(): void {
    this.subject.close();
  }

  private avoid(failure: Probe, origin: Asked['origin']): Promise<Narrowing | undefined> {
    const isFirst = this.resumption.avoided.length === 0;
    // An interruption here must not cost the finding.
    return kindToAvoid(this.session, failure, origin, isFirst).catch((thrown: unknown) =>
      this.signal.aborted ? {} : Promise.reject(thrown),
    );
  }

  private async examineAll(
    violations: readonly Violation[],
    { item, order, generated }: Scheduled,
    script?: readonly Probe[],
  ): Promise<{ findings: Finding[]; flaky: Violation[]; isStateful: boolean }> {
    const { campaign, unknownMistake } = this.plan;
    const result = { findings: [] as Finding[], flaky: [] as Violation[], isStateful: false };
    const foundAt = 'index' in item ? generated : 0;
    const file = item.kind === 'regression' ? item.saved.file : null;
    // State can explain every other violation in the case, so it is looked at first.
    const isState = ({ property }: Violation): number => Number(property === 'determinism');
    for (const violation of violations.toSorted((a, b) => isState(b) - isState(a))) {
      if (this.failed.has(violation.property) || result.isStateful || (campaign.bail && result.findings.length > 0))
        continue;
      const isOpen = (name: PropertyName): boolean =>
        !this.failed.has(name) && !violations.some(({ property }) => property === name);
      const watched = campaign.bail ? [] : campaign.properties.filter(isOpen);
      const options = {
        history: this.subject.history,
        script: file === null ? undefined : script,
        watched,
        unknownMistake,
      };
      const { findings, isStateful } = await examine(this.session, violation, options, this.signal);
      if (findings.length === 0) result.flaky.push(violation);
      else this.failed.add(violation.property).add(findings[0].property);
      result.findings.push(
        ...findings.map((finding) => ({ ...finding, file: finding.via ? null : file, foundAt, order })),
      );
      result.isStateful = isStateful;
    }
    return result;
  }
}
