import { InputError } from '../../src/errors.js';
import type { SavedCase } from '../formats/corpus.js';
import type { Counterexample } from '../formats/counterexample.js';
import type { PropertyName } from '../formats/property-names.js';
import { type Verdict, worstVerdict } from '../formats/report.js';
import { Dice } from '../generators/dice.js';
import { type ClaimOptions, claimsOf } from '../laws/claims.js';
import type { Evidence } from '../laws/evidence.js';
import { Log } from '../probing/log.js';
import { probeCase } from '../probing/probe-case.js';
import { REPEATS_FOR_CHANCE, reproduce } from '../probing/reproduce.js';
import type { Session } from '../probing/session.js';
import { SeedSample } from '../search/expectation.js';
import type { Subject, SubjectSpec } from '../subjects/source.js';
import { openSession } from './open-session.js';

/** For one file. With the searches' 5e-10, a campaign stays below 1e-9 with a corpus of thousands. */
const ERROR_CHANCE = 1e-13;

/** Asks a file's probes in order. Unless `isLight`, it then probes afresh, since this subject's thresholds may lie elsewhere. */
export async function replayCase(
  saved: Counterexample,
  session: Session,
  log: Log,
  { subject, isLight }: { subject?: Subject; isLight?: boolean } = {},
): Promise<Evidence> {
  const { instance, probes, agent, property, sample } = saved;
  const { ratio, randomized, properties } = session.claims;
  const plan = {
    dice: Dice.seeded('replay'),
    script: probes,
    agent,
    repeats: property === 'determinism' ? REPEATS_FOR_CHANCE : 1,
  };
  // A fault of state was recorded from a fresh start, and may need one.
  const shared = probes.length > 2 || property === 'determinism' ? undefined : subject;
  const evidence = await session.probe(instance, shared, (prober) =>
    isLight ? prober.askAll(probes) : probeCase(prober, plan),
  );
  if (
    sample === undefined ||
    !randomized ||
    ratio === undefined ||
    !properties.includes('approximation') ||
    !evidence.base
  )
    return evidence;

  const sampled = subject ?? session.source.open();
  try {
    const seeds = new SeedSample((asked) => session.ask(asked, sampled), evidence.base, sample.seed);
    const refutation = await seeds.refute(ratio, ERROR_CHANCE, 10 * sample.count + 1000);
    log.applied.add('approximation');
    if (refutation !== undefined) log.violations.set('approximation', refutation);
    return evidence;
  } finally {
    if (subject === undefined) sampled.close();
  }
}

export interface ReplayedFile {
  readonly file: string;
  readonly property: PropertyName;
  readonly mistake?: string;
  readonly verdict: Verdict;
  /** Why it is inconclusive. */
  readonly reason?: string;
  readonly violations: readonly { property: PropertyName; message: string; stderr?: string }[];
}

export interface ReplayOptions {
  /** Replaces what each file recorded. */
  readonly claims: ClaimOptions;
  readonly timeout?: number;
  readonly signal: AbortSignal;
}

/** Runs each file alone, on a fresh subject, by the claims that it was saved under. */
export async function replay(
  spec: SubjectSpec,
  cases: readonly SavedCase[],
  options: ReplayOptions,
): Promise<{ verdict: Verdict; files: ReplayedFile[] }> {
  const files: ReplayedFile[] = [];
  for (const { file, counterexample } of cases) {
    const { property, mistake } = counterexample;
    const claims = claimsOf(options.claims, counterexample.claims);
    if (claims.value !== counterexample.claims.value)
      throw new InputError(
        file,
        `is a case for the ${counterexample.claims.value ?? 'information'} value, not for ${options.claims.value}`,
      );
    const [session, log] = [openSession(spec, claims, options), new Log(claims)];
    try {
      const evidence = await replayCase(counterexample, session.with({ log }), log);
      files.push({ file, property, mistake, ...(await assess(session, log, evidence)) });
    } catch (thrown) {
      if (!options.signal.aborted) throw thrown;
      files.push({ file, property, mistake, verdict: 'inconclusive', reason: 'interrupted', violations: [] });
    }
  }
  return { verdict: worstVerdict(files.map(({ verdict }) => verdict)), files };
}

async function assess(
  session: Session,
  log: Log,
  { instance, probes, failure }: Evidence,
): Promise<Pick<ReplayedFile, 'verdict' | 'reason' | 'violations'>> {
  const isFlaky =
    failure?.fault.kind === 'hang' && (await reproduce(session, 'answers', instance, probes)) === undefined;
  const violations = log.found
    .filter(({ property }) => !(isFlaky && property === 'answers'))
    .map(({ property, message, probes: [first] }) => ({ property, message, stderr: first.fault?.stderr }));
  if (violations.length > 0) return { verdict: 'fail', violations };
  if (log.failure !== undefined)
    return {
      verdict: 'inconclusive',
      reason: `${isFlaky ? 'flaky: once, and not again, ' : ''}the subject ${log.failure.fault.cause}`,
      violations,
    };
  return log.applied.size > 0
    ? { verdict: 'pass', violations }
    : { verdict: 'inconclusive', reason: 'no property applied', violations };
}
