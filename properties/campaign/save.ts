import { InputError } from '../../src/errors.js';
import { saveCounterexample } from '../formats/corpus.js';
import type { Finding } from '../formats/report.js';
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
  readonly timeout?: number;
  readonly notify?: (message: string) => void;
}

/** Saves a new finding to the corpus, and adds its file and the command that reproduces it. */
export function fileFinding(
  finding: Finding,
  subject: readonly string[],
  { corpus, timeout, notify }: FilingOptions,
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
  const command = shellWords(['npx', 'edp-verify', 'replay', asArgument(file), ...subject, ...patience]);
  return { ...counterexample, file, command, foundAt, order, via, queries, plot };
}
