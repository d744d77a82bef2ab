import fc from 'fast-check';
import { goodAffordableSet } from '../../src/optimum/heuristic.js';
import { worthOf } from '../../src/value/value.js';
import { Findings } from '../diagnosis/findings.js';
import { sum } from '../formats/plain-instance.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Finding, LowerBound } from '../formats/report.js';
import { regimesFor, roundOf } from '../generators/catalogue.js';
import { Dice, deriveSeed } from '../generators/dice.js';
import { Profile } from '../generators/profile.js';
import { arbitraryOf } from '../generators/regime.js';
import type { Evidence, Observation, Probe } from '../laws/evidence.js';
import type { Violation } from '../laws/law.js';
import { adversaryInstance, lowerBoundShown, playAdversary } from '../probing/adversary.js';
import { judge, probeCase, type Standard } from '../probing/probe-case.js';
import { Prober } from '../probing/prober.js';
import type { Origin } from '../probing/shrink.js';
import { type Subject, SubjectSource, type SubjectSpec } from '../subjects/source.js';
import { isFatal } from '../subjects/subject.js';
import { replayCase } from './replay.js';
import { type Case, type Plan, schedule } from './schedule.js';

/** Probes remembered for finding what put a subject in a faulty state. */
const LONGEST_HISTORY = 20_000;
/** A second opinion costs a start of the subject, so only one instance in this many gets one. */
const SECOND_OPINION_EVERY = 139;

/** What one case adds to a report. */
export interface CaseResult {
  readonly kind: Case['kind'];
  readonly regimes: readonly string[];
  readonly applied: readonly PropertyName[];
  /** The first counterexample that this job has for a property. */
  readonly findings: readonly Finding[];
  readonly reply?: 'paid' | 'unpaid' | 'failed';
  readonly ratio?: number;
  readonly spend?: number;
  readonly lowerBound?: LowerBound;
  /** The subject is lost, or in a state in which going on would show nothing more. */
  readonly endsCampaign: boolean;
}

/** Runs one job's cases on one long-lived subject, and shrinks what it finds. It ends quietly when `signal` aborts. */
export async function* runJob(
  spec: SubjectSpec,
  plan: Plan,
  job: number,
  signal: AbortSignal,
): AsyncGenerator<CaseResult> {
  const runner = new CaseRunner(spec, plan, signal);
  try {
    for (const { item, job: owner } of schedule(plan)) {
      if (owner !== job) continue;
      const result = await runner.run(item);
      yield result;
      if (result.endsCampaign || (plan.campaign.bail && result.findings.length > 0)) return;
    }
  } catch (thrown) {
    if (!signal.aborted || thrown !== signal.reason) throw thrown;
  } finally {
    runner.close();
  }
}

class CaseRunner {
  private readonly source: SubjectSource;
  private readonly subject: Subject;
  private readonly examiner: Findings;
  private readonly history: Probe[] = [];
  private readonly failed: Set<PropertyName> = new Set();

  constructor(
    spec: SubjectSpec,
    private readonly plan: Plan,
    signal: AbortSignal,
  ) {
    this.source = new SubjectSource(spec, { tolerance: plan.campaign.tolerance, timeout: plan.timeout, signal });
    this.examiner = new Findings(this.source, plan.campaign, signal);
    const subject = this.source.open();
    const ask: Subject['ask'] = async (instance) => {
      const reply = await subject.ask(instance);
      if (this.history.push({ instance, ...reply }) > 2 * LONGEST_HISTORY) this.history.splice(0, LONGEST_HISTORY);
      return reply;
    };
    this.subject = { ask, close: subject.close };
  }

  async run(item: Case): Promise<CaseResult> {
    const { campaign } = this.plan;
    const own = item.kind === 'regression' ? item.saved.counterexample.property : undefined;
    const standard = {
      ...campaign,
      properties: campaign.properties.filter((name) => own === undefined || name === own),
    };
    const { evidence, origin } = await this.gather(item, standard);
    const judgements = [...judge(evidence, standard)];
    const violations = judgements.flatMap(([, { violation }]) => violation ?? []);
    const { findings, isStateful } = await this.examineAll(violations, item, origin);
    const { base, failure } = evidence;
    const profile = origin && new Profile(evidence.instance);
    // A regression is asked again as a corpus case, which is where a fault of another kind gets judged.
    const isLost = failure !== undefined && isFatal(failure.fault) && (own === undefined || own === 'answers');
    return {
      kind: item.kind,
      regimes: profile
        ? regimesFor(campaign.hard).flatMap((regime) => (regime.holds(profile) ? regime.name : []))
        : [],
      applied: judgements.flatMap(([name, { applied }]) => (applied ? name : [])),
      findings,
      reply: replyKind(evidence),
      ...(origin && base && measure(base)),
      lowerBound:
        item.kind === 'adversary'
          ? lowerBoundShown(
              evidence,
              violations.map(({ property }) => property),
            )
          : undefined,
      endsCampaign: isStateful || isLost,
    };
  }

  close(): void {
    this.subject.close();
    this.examiner.close();
  }

  private async gather(item: Case, standard: Standard): Promise<{ evidence: Evidence; origin?: Origin }> {
    const { source, subject } = this;
    if (item.kind === 'adversary') {
      return {
        evidence: await new Prober(adversaryInstance(standard.ratio), source, subject).run(playAdversary),
      };
    }
    if (item.kind !== 'generated')
      return { evidence: await replayCase(item.saved.counterexample, standard, source, subject) };
    const round = roundOf(this.plan.campaign.hard);
    const origin = { regime: round[item.index % round.length], seed: deriveSeed(this.plan.seed, item.index) };
    const [instance] = fc.sample(arbitraryOf(origin.regime), { seed: origin.seed, numRuns: 1 });
    const plan = { dice: new Dice('probes', origin.seed), secondOpinion: item.index % SECOND_OPINION_EVERY === 2 };
    return {
      origin,
      evidence: await new Prober(instance, source, subject).run((prober) => probeCase(prober, standard, plan)),
    };
  }

  private async examineAll(
    violations: readonly Violation[],
    item: Case,
    origin?: Origin,
  ): Promise<{ findings: Finding[]; isStateful: boolean }> {
    const findings: Finding[] = [];
    const foundAt = item.kind === 'generated' ? item.index + 1 : 0;
    // State can explain every other violation in the case, so it is looked at first.
    const isState = ({ property }: Violation): number => Number(property === 'determinism');
    for (const violation of violations.toSorted((a, b) => isState(b) - isState(a))) {
      if (this.failed.has(violation.property) || (this.plan.campaign.bail && findings.length > 0)) continue;
      this.failed.add(violation.property);
      if (item.kind === 'regression') {
        const { file, counterexample } = item.saved;
        findings.push({
          ...counterexample,
          message: violation.message,
          file,
          foundAt,
          plot: await this.examiner.plot(counterexample),
        });
        return { findings, isStateful: violation.property === 'determinism' };
      }
      const { counterexample, plot, isStateful } = await this.examiner.examine(violation, this.history, origin);
      findings.push({ ...counterexample, file: null, foundAt, plot });
      if (isStateful) return { findings, isStateful };
    }
    return { findings, isStateful: false };
  }
}

function replyKind({ observations, failure }: Evidence): CaseResult['reply'] {
  if (failure !== undefined) return 'failed';
  if (observations.some(({ outcome }) => outcome.payments === undefined && outcome.winners.length > 0))
    return 'unpaid';
  return observations.some(({ outcome }) => outcome.payments !== undefined && outcome.winners.length > 0)
    ? 'paid'
    : undefined;
}

function measure({ market, outcome: { winners, payments } }: Observation): Pick<CaseResult, 'ratio' | 'spend'> {
  if (market.eligible.length === 0) return {};
  return {
    ratio: goodAffordableSet(market).value / worthOf(market.value, winners).hi,
    spend: payments && sum(payments.map(Number)) / market.budget,
  };
}
