import { type MechanismOptions, runMechanism } from '../../src/api/run-mechanism.js';
import { type InstanceOverrides, readInstanceFile } from '../formats/instance-file.js';
import { explanationLines, resultLines, switchLines } from '../reports/auction.js';
import { notify, present } from './console.js';
import type { JsonFlag } from './flags.js';

export async function run(file: string, flags: InstanceOverrides & MechanismOptions & JsonFlag): Promise<void> {
  const { instance, scale } = await readInstanceFile(file, flags, notify);
  // Whoever asks for the paper's solver sees its result, even where cheaper bounds would settle the switch.
  const { explanation, ...result } = runMechanism(instance, {
    ...flags,
    explain: flags.explain || flags.relaxation === 'paper',
  });
  const { ids } = instance;
  const reasons = flags.explain ? { explanation } : { switch: explanation?.switch };
  const winnerIds = ids && result.winners.map((agent) => ids[agent]);
  present(flags.json, { ...result, winnerIds, scale, ...reasons }, () => [
    ...(scale === undefined ? [] : [`Every row was scaled by the factor ${scale}.`, '']),
    ...(reasons.explanation ? explanationLines(instance, reasons.explanation) : []),
    ...(reasons.switch ? switchLines(instance, reasons.switch) : []),
    ...resultLines(instance, result),
  ]);
}
