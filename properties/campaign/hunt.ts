import { InputError } from '../../src/errors.js';
import { wholeNumber } from '../../src/model/numbers.js';
import { corpusFolder } from '../formats/corpus.js';
import type { SavedClaims } from '../formats/counterexample.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import type { Finding, Verdict } from '../formats/report.js';
import type { Notify } from '../formats/text.js';
import { Dice } from '../generators/dice.js';
import { aimedMarket } from '../generators/markets.js';
import { claimsOf, mayFollowPaper, savedClaims } from '../laws/claims.js';
import { Log } from '../probing/log.js';
import type { Session } from '../probing/session.js';
import type { Scored } from '../search/climb.js';
import { agentsToSearch, Explorer } from '../search/explorer.js';
import { type Measure, measure } from '../search/measure.js';
import { runSearch, type Search } from '../search/search.js';
import { ratioScored, TARGETS, type TargetName } from '../search/targets.js';
import { describeDomain } from '../settings/domain.js';
import { unlessAborted } from '../subjects/abort.js';
import type { Subject, SubjectSpec } from '../subjects/source.js';
import { Examiner } from './examiner.js';
import { Deadline } from './jobs/deadline.js';
import { addLedgers, EMPTY_LEDGER, ledgerOf, unjudgedIn } from './ledger.js';
import { openSession, remembering } from './open-session.js';
import { type CheckOptions, maxAgentsOf, secondsOf, seedOf } from './options.js';
import { fileFinding, subjectFlags } from './save.js';
import { describeNarrowing } from './scope.js';
import { rule } from './verdict.js';

export const DEFAULT_HUNT_SECONDS = 10;

const NO_RESULT = 'The hunt ended without a result.';

/** The searches, over and over. */
const CYCLE: readonly Omit<Search, 'target'>[] = [
  { effort: 1000, mostAgents: 18 },
  { effort: 1500, mostAgents: 5, isCloseRace: true },
  { effort: 1000, mostAgents: 6 },
  { effort: 4000, mostAgents: 18 },
  { effort: 2500, mostAgents: 10 },
  { effort: 8000, mostAgents: 28 },
];

export interface HuntOptions
  extends Omit<CheckOptions, 'only' | 'skip' | 'bail' | 'hard' | 'shipped' | 'skipRegimes' | 'around'> {
  readonly target: TargetName;
  readonly config?: string;
  readonly onProgress?: (instances: number, best: number) => void;
  readonly notify?: Notify;
}

export interface Hunted extends Omit<Measure, 'score'> {
  /** `fail` where the property that bounds the target is broken, or the subject gave no outcome. */
  readonly verdict: Verdict;
  /** Why it is no pass, beyond any violation. */
  readonly reasons: readonly string[];
  readonly target: TargetName;
  readonly seed: number;
  readonly claims: SavedClaims;
  readonly instances: number;
  readonly best: number;
  /** The worst found, as it was found. */
  readonly instance?: PlainInstance;
  readonly violation?: string;
  /** The violation, shrunk and saved. */
  readonly counterexamples: readonly Finding[];
  readonly narrowed?: readonly string[];
  readonly unjudged?: Record<string, number>;
}

/** Searches until the runs or the time are used up. A violation does not end it: the worst case is what is wanted. */
class Hunter {
  best?: Scored;
  private explorer?: Explorer;
  private earlier = 0;

  constructor(
    private readonly session: Session,
    private readonly subject: Subject,
    private readonly log: Log,
  ) {}

  get instances(): number {
    return this.earlier + (this.explorer?.instances ?? 0);
  }

  async run(seed: number, options: HuntOptions, signal: AbortSignal): Promise<void> {
    const { session, log } = this;
    const { target, onProgress } = options;
    const runs = options.runs === undefined ? Infinity : wholeNumber('runs', options.runs, 1, 1e12);
    const isOver = (): boolean => signal.aborted || this.instances >= runs || log.failure !== undefined;
    let shown = 0;
    for (let index = 0; !isOver(); index++) {
      const kind = CYCLE[index % CYCLE.length];
      // A gain takes about ten queries to measure.
      const search = { ...kind, target, effort: kind.effort * (target === 'gain' ? 10 : 1) };
      const mostAgents = agentsToSearch(search.mostAgents, session.claims.domain, options.maxAgents);
      const isAimed = mostAgents >= 14 && mayFollowPaper(session.claims);
      const start = isAimed ? (dice: Dice) => aimedMarket(dice, mostAgents) : undefined;
      this.earlier = this.instances;
      this.explorer = new Explorer(session, this.subject, Dice.seeded('hunt', seed, index), {
        ...search,
        mostAgents,
        start,
        isOver,
      });
      const best = await runSearch(this.explorer, search, index, (found) => {
        shown = Math.max(shown, target === 'ratio' ? ratioScored(session.claims, found) : found.score);
        onProgress?.(this.instances, shown);
      });
      if (best !== undefined && best.score > (this.best?.score ?? -1)) this.best = best;
      if (target !== 'ratio' && log.replies.unpaid > log.replies.paid)
        throw new InputError('target', 'needs payments, and the subject gives none');
    }
  }
}

/** Climbs toward the worst ratio, the largest share of the budget spent, or the largest gain from lying. */
export async function hunt(spec: SubjectSpec, options: HuntOptions): Promise<Hunted> {
  const { target, runs, time = runs === undefined ? DEFAULT_HUNT_SECONDS : undefined } = options;
  const claims = claimsOf({ ...options, only: ['answers', TARGETS[target].property] });
  for (const warning of claims.setting.warnings ?? []) options.notify?.(warning);
  const [seed, maxAgents] = [seedOf(options), maxAgentsOf(options)];
  // Ctrl-C and the time end the search. What it found is still measured and shrunk, for a while.
  const deadline = new Deadline(secondsOf('time', time), options.signal);
  const wrapUp = new AbortController();
  deadline.signal.addEventListener('abort', () =>
    setTimeout(() => wrapUp.abort(), deadline.cause === 'time' ? 60_000 : 1000).unref(),
  );
  const { signal } = wrapUp;
  const admits = ({ costs }: PlainInstance): boolean => costs.length <= (maxAgents ?? Infinity);
  const session = openSession(spec, claims, { timeout: secondsOf('timeout', options.timeout), signal, admits });
  const subject = remembering(session.source.open());
  const log = new Log(claims);
  try {
    const searching = session.with({ log });
    const hunter = new Hunter(searching, subject, log);
    await unlessAborted(signal, hunter.run(seed, options, deadline.signal));
    const { best, instances } = hunter;
    const measured =
      best && log.failure === undefined
        ? await unlessAborted(signal, measure(target, best, searching, subject))
        : undefined;
    const { score, ...details } = measured ?? { score: 0, message: NO_RESULT };

    const asked = ledgerOf(log, session.source);
    const examiner = new Examiner(session, { history: subject.history, bail: true, signal });
    const examined = await examiner.examineAll(log.found);
    const filing = { ...options, corpus: options.corpus && corpusFolder(options.corpus) };
    const findings = examined.findings.map((found) =>
      fileFinding({ ...found, file: null, foundAt: instances }, subjectFlags(spec), filing),
    );
    const narrowed = [...describeNarrowing({ maxAgents }), ...describeDomain(claims)];
    const ledger = addLedgers(asked, { ...EMPTY_LEDGER, ...examined, findings });
    const { verdict, reasons } = rule(ledger, { ...claims, gaps: measured ? [] : [NO_RESULT] });
    return {
      verdict,
      reasons,
      target,
      seed,
      claims: savedClaims(claims),
      instances,
      best: score,
      ...details,
      violation: findings[0]?.message,
      instance: log.failure?.instance ?? best?.seen.instance,
      counterexamples: findings,
      narrowed: narrowed.length > 0 ? narrowed : undefined,
      unjudged: unjudgedIn(ledger),
    };
  } finally {
    deadline.end();
    subject.close();
  }
}
