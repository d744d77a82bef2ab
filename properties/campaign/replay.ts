import { InputError } from '../../src/errors.js';
import type { SavedCase } from '../formats/corpus.js';
import type { PropertyName } from '../formats/property-names.js';
import { type Verdict, worstVerdict } from '../formats/report.js';
import { type ClaimOptions, claimsOf } from '../laws/claims.js';
import type { Evidence } from '../laws/evidence.js';
import { Log } from '../probing/log.js';
import { reproduce } from '../probing/reproduce.js';
import type { Session } from '../probing/session.js';
import type { SubjectSpec } from '../subjects/source.js';
import { openSession } from './open-session.js';
import { replayCase } from './phases/saved.js';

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
