import { setMaxListeners } from 'node:events';
import { existsSync, realpathSync } from 'node:fs';
import { wholeNumber } from '../../src/model/numbers.js';
import { loadCases, loadCorpus } from '../formats/corpus.js';
import { SHIPPED_COUNTEREXAMPLES } from '../formats/package-files.js';
import { listOf } from '../formats/plain-instance.js';
import type { Finding, Report, Shard } from '../formats/report.js';
import type { SubjectSpec } from '../subjects/source.js';
import { Deadline } from './deadline.js';
import { type CaseResult, runJob } from './job.js';
import { type CheckOptions, campaignOf, secondsOf, seedOf } from './options.js';
import { fileFinding, subjectFlags } from './save.js';
import { type Plan, schedule } from './schedule.js';
import { Tally } from './tally.js';
import { buildReport } from './verdict.js';
import { startWorker } from './workers.js';

export interface CampaignOptions extends CheckOptions {
  readonly jobs?: number;
  readonly shard?: Shard;
  /** Called after each case. */
  readonly onProgress?: (instances: number, violations: number) => void;
  /** Hears of trouble that does not end the run. */
  readonly notify?: (message: string) => void;
}

async function planOf(options: CampaignOptions): Promise<Plan> {
  const { corpus, jobs = 1, shard } = options;
  const campaign = campaignOf(options);
  const isShipped =
    corpus !== undefined && existsSync(corpus) && realpathSync(corpus) === realpathSync(SHIPPED_COUNTEREXAMPLES);
  return {
    seed: seedOf(options),
    campaign,
    shard,
    jobs: wholeNumber('jobs', jobs, 1, 64),
    timeout: secondsOf('timeout', options.timeout),
    corpus: corpus === undefined || isShipped ? [] : await loadCorpus(corpus),
    shipped: campaign.shipped ? await loadCases(SHIPPED_COUNTEREXAMPLES) : [],
  };
}

/** The main job: replays the saved cases, plays the adversary, then generates instances. */
export async function runCampaign(spec: SubjectSpec, options: CampaignOptions): Promise<Report> {
  const plan = await planOf(options);
  const subject = subjectFlags(spec);
  const deadline = new Deadline(secondsOf('time', options.time), options.signal);
  const { signal } = deadline;
  setMaxListeners(0, signal);
  const jobs =
    plan.jobs === 1
      ? [runJob(spec, plan, 0, signal)]
      : listOf(plan.jobs, (job) => startWorker({ spec, plan, job }, signal));
  const tally = new Tally();
  const keep = (finding: Finding): void => {
    tally.findings.set(finding.property, fileFinding(finding, subject, options));
  };
  const count = (result: CaseResult): void => {
    tally.addCase(result).forEach(keep);
    options.onProgress?.(tally.instances, tally.findings.size);
  };

  try {
    // Results are counted in the order of the schedule, whichever job is ahead.
    for (const { job } of schedule(plan)) {
      const { value: result, done } = await jobs[job].next();
      if (!done) count(result);
      if (done) tally.stopped = deadline.cause;
      else if (result.endsCampaign) tally.stopped = 'subject';
      else if (plan.campaign.bail && tally.findings.size > 0) tally.stopped = 'bail';
      if (done || tally.stopped !== undefined) break;
    }
    // Cut short, the other jobs may be ahead and hold violations.
    if (deadline.cause !== undefined) for (const job of jobs) for await (const result of job) count(result);
  } finally {
    deadline.end();
    await Promise.allSettled(jobs.map(drain));
  }
  return buildReport({ ...plan, subject }, tally);
}

async function drain(job: AsyncGenerator<CaseResult>): Promise<void> {
  while (!(await job.next()).done);
}
