import type { SavedCase } from '../formats/corpus.js';
import type { Counterexample } from '../formats/counterexample.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Verdict } from '../formats/report.js';
import { Dice } from '../generators/dice.js';
import type { Evidence } from '../laws/evidence.js';
import { judge, probeCase, type Standard } from '../probing/probe-case.js';
import { Prober } from '../probing/prober.js';
import { REPEATS_FOR_CHANCE } from '../probing/reproduce.js';
import { type Subject, SubjectSource, type SubjectSpec } from '../subjects/source.js';

/** Asks a file's probes in order, and then probes afresh, since this subject's thresholds may lie elsewhere. */
export function replayCase(
  saved: Counterexample,
  standard: Standard,
  source: SubjectSource,
  subject?: Subject,
): Promise<Evidence> {
  const { instance, probes, agent, property } = saved;
  const plan = {
    dice: new Dice('replay'),
    script: probes,
    agent,
    repeats: property === 'determinism' ? REPEATS_FOR_CHANCE : 1,
  };
  // A fault of state was recorded from a fresh start, and may need one.
  const connection = probes.length > 2 || property === 'determinism' ? undefined : subject;
  return new Prober(instance, source, connection).run((prober) => probeCase(prober, standard, plan));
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
  readonly claims: Partial<Standard>;
  readonly timeout?: number;
  readonly signal: AbortSignal;
}

export function worstVerdict(verdicts: readonly (Verdict | 'skipped')[]): Verdict {
  if (verdicts.includes('fail')) return 'fail';
  return verdicts.includes('inconclusive') || !verdicts.includes('pass') ? 'inconclusive' : 'pass';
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
    const standard = { ...counterexample.claims, ...options.claims };
    const source = new SubjectSource(spec, { ...options, tolerance: standard.tolerance });
    try {
      files.push({
        file,
        property,
        mistake,
        ...assess(await replayCase(counterexample, standard, source), standard),
      });
    } catch (thrown) {
      if (!options.signal.aborted) throw thrown;
      files.push({ file, property, mistake, verdict: 'inconclusive', reason: 'interrupted', violations: [] });
    }
  }
  return { verdict: worstVerdict(files.map(({ verdict }) => verdict)), files };
}

function assess(evidence: Evidence, standard: Standard): Pick<ReplayedFile, 'verdict' | 'reason' | 'violations'> {
  const judgements = [...judge(evidence, standard).values()];
  const violations = judgements
    .flatMap(({ violation }) => violation ?? [])
    .map(({ property, message, probes }) => ({ property, message, stderr: probes[0].fault?.stderr }));
  if (violations.length > 0) return { verdict: 'fail', violations };
  if (evidence.failure !== undefined)
    return { verdict: 'inconclusive', reason: `the subject ${evidence.failure.fault.cause}`, violations };
  return judgements.some(({ applied }) => applied)
    ? { verdict: 'pass', violations }
    : { verdict: 'inconclusive', reason: 'no property applied', violations };
}
