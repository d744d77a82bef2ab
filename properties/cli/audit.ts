import { InputError } from '../../src/errors.js';
import { parseOutcome } from '../../src/model/outcome.js';
import { type ClaimOptions, standardOf } from '../campaign/options.js';
import { type InstanceOverrides, readInstanceFile } from '../formats/instance-file.js';
import { parseJson } from '../formats/json.js';
import { readWith } from '../formats/text.js';
import { audit } from '../laws/audit.js';
import { auditLines } from '../reports/terminal.js';
import { conclude, notify, present } from './console.js';
import type { JsonFlag } from './flags.js';

export async function auditFiles(
  instanceFile: string,
  outcomeFile: string,
  flags: InstanceOverrides & ClaimOptions & JsonFlag,
): Promise<void> {
  if (instanceFile === '-' && outcomeFile === '-')
    throw new InputError('-', 'standard input can stand for only one of the two files');
  const standard = standardOf(flags);
  const { instance, scale } = await readInstanceFile(instanceFile, flags, notify);
  if (scale !== undefined) notify(`every row was scaled by the factor ${scale}`);
  const outcome = await readWith(
    outcomeFile,
    (text) => parseOutcome(parseJson(text), instance.costs.length),
    notify,
  );
  const result = audit(instance, outcome, standard);
  conclude(result.verdict);
  present(flags.json, result, (colors) => auditLines(result, colors));
}
