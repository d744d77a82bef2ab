import { InputError } from '../../src/errors.js';
import { type ClaimOptions, givenClaims, secondsOf } from '../campaign/options.js';
import { replay } from '../campaign/replay.js';
import { loadCases, type SavedCase } from '../formats/corpus.js';
import { replayLines } from '../reports/terminal.js';
import { conclude, present } from './console.js';
import { type JsonFlag, type SubjectFlags, subjectOf } from './flags.js';
import { interruptibly } from './progress.js';

export async function replayFiles(
  paths: readonly string[],
  flags: SubjectFlags & ClaimOptions & JsonFlag,
): Promise<void> {
  const options = { claims: givenClaims(flags), timeout: secondsOf('timeout', flags.timeout) };
  const cases: SavedCase[] = [];
  for (const path of paths) {
    const found = await loadCases(path);
    if (found.length === 0) throw new InputError(path, 'holds no counterexample file');
    cases.push(...found);
  }
  const result = await interruptibly((signal, progress) => {
    progress.show('replaying');
    return replay(subjectOf(flags), cases, { ...options, signal });
  });
  conclude(result.verdict);
  present(flags.json, result, (colors) => replayLines(result.verdict, result.files, colors));
}
