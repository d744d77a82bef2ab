import { InputError } from '../../src/errors.js';
import { CONFIG_NAMES } from '../config/load.js';
import { saveCounterexample } from '../formats/corpus.js';
import type { Finding, Report } from '../formats/report.js';
import { asArgument, shellWords } from '../formats/shell.js';
import type { SubjectSpec } from '../subjects/source.js';

/** The command-line flags that name a subject. The default reference and a function have none. */
export function subjectFlags(spec: SubjectSpec): string[] {
  if (spec.kind === 'exec') return ['--exec', spec.command, ...(spec.oneShot ? ['--one-shot'] : [])];
  if (spec.kind === 'impl') return ['--impl', spec.path];
  return spec.kind === 'reference' && spec.relaxation === 'paper' ? ['--relaxation', 'paper'] : [];
}

export interface FilingOptions {
  readonly corpus?: string;
  readonly config?: string;
  /** Whether the config names the subject, so that a command need not. */
  readonly isSubjectConfigured?: boolean;
  /** The flags that overruled a claim of the config. A replay without them would go by the config. */
  readonly overrides?: readonly string[];
  readonly timeout?: number;
  readonly notify?: (message: string) => void;
}

/** Saves a new finding to the corpus, and adds its file and the command that reproduces it. */
export function fileFinding(
  finding: Finding,
  { subject, against = [] }: Pick<Report, 'subject' | 'against'>,
  { corpus, config, isSubjectConfigured, overrides = [], timeout, notify }: FilingOptions,
): Finding {
  const { file: known, command: _, foundAt, order, via, queries, plot, ...counterexample } = finding;
  let file = known;
  try {
    if (file === null && corpus !== undefined) file = saveCounterexample(corpus, counterexample);
  } catch (thrown) {
    // The report holds the whole counterexample, so a corpus that cannot be written loses nothing.
    if (!(thrown instanceof InputError) || notify === undefined) throw thrown;
    notify(thrown.message);
  }
  if (file === null) return finding;
  const patience = timeout === undefined ? [] : ['--timeout', String(timeout)];
  const configured = config === undefined || CONFIG_NAMES.includes(config) ? [] : ['--config', config];
  const compared = finding.property === 'agreement' ? against : [];
  const flags = [...configured, ...(isSubjectConfigured ? [] : subject), ...compared, ...overrides, ...patience];
  const command = shellWords(['npx', 'edp-verify', 'replay', asArgument(file), ...flags]);
  return { ...counterexample, file, command, foundAt, order, via, queries, plot };
}
