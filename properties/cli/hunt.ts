import { type HuntOptions, hunt } from '../campaign/hunt.js';
import { huntLines } from '../reports/terminal.js';
import { conclude, present } from './console.js';
import { type JsonFlag, type SubjectFlags, subjectOf } from './flags.js';
import { interruptibly } from './progress.js';

export async function huntWorstCase(flags: HuntOptions & SubjectFlags & JsonFlag): Promise<void> {
  const result = await interruptibly((signal, progress) => {
    const onProgress = (done: number, best: number): void =>
      progress.show(`${done} instances · best ${flags.target} ${best.toPrecision(6)}`);
    return hunt(subjectOf(flags), { ...flags, signal, onProgress });
  });
  conclude(result.verdict);
  present(flags.json, result, (colors) => huntLines(result, colors));
}
