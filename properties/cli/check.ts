import { InputError } from '../../src/errors.js';
import { type CampaignOptions, runCampaign } from '../campaign/check.js';
import { DEFAULT_RUNS } from '../campaign/options.js';
import { plural } from '../reports/text.js';
import { notify } from './console.js';
import { type SubjectFlags, subjectOf } from './flags.js';
import { interruptibly } from './progress.js';
import { publish, type ReportFlags } from './publish.js';

export async function check(flags: CampaignOptions & SubjectFlags & ReportFlags): Promise<void> {
  const { shard, seed, runs = DEFAULT_RUNS } = flags;
  if (shard !== undefined && shard.count > 1 && seed === undefined) {
    throw new InputError('--shard', 'needs --seed, so that all shards run one campaign');
  }
  const total = shard === undefined ? runs : `about ${Math.round(runs / shard.count)}`;
  const report = await interruptibly((signal, progress) => {
    const onProgress = (done: number, violations: number): void =>
      progress.show(`${done} of ${total} instances · ${plural(violations, 'violation')}`);
    return runCampaign(subjectOf(flags), { ...flags, signal, notify, onProgress });
  });
  publish(report, flags);
}
