import { setMaxListeners } from 'node:events';
import { corpusFolder } from '../formats/corpus.js';
import { listOf } from '../formats/plain-instance.js';
import type { Finding, Report } from '../formats/report.js';
import type { SubjectSpec } from '../subjects/source.js';
import type { CaseResult } from './case-runner.js';
import { Deadline } from './deadline.js';
import { type Resumption, runJob } from './job.js';
import { secondsOf } from './options.js';
import { type Plan, type PlanOptions, planOf } from './plan.js';
import { fileFinding, subjectFlags } from './save.js';
import { type Scheduled, schedule } from './schedule.js';
import { describeNarrowing } from './scope.js';
import { Tally } from './tally.js';
import { buildReport } from './verdict.js';
import { startWorker } from './workers.js';

/** Each crash, hang or flaky reply costs seconds, and past this many the subject is given up on. */
const MOST_SETBACKS = 4;

export interface CampaignOptions extends PlanOptions {
  /** Called before each case. */
  readonly onProgress?: (next: Scheduled, runs: number, violations: number) => void;
  /** Hears of the findings of a case as soon as they are shrunk and saved. */
  readonly onFindings?: (findings: readonly Finding[]) => void;
}

/** The main job: runs the cases of the schedule, and sums them up in a report. */
export async function runCampaign(spec: SubjectSpec, given: CampaignOptions): Promise<Report> {
  const options = { ...given, corpus: given.corpus && corpusFolder(given.corpus) };
  const plan = await planOf(options);
  const subject = subjectFlags(spec);
  const tally = new Tally();
  const keep = (findings: readonly Finding[]): void => {
    const filed = findings.map((finding) => fileFinding(finding, subject, options));
    for (const finding of filed) tally.findings.set(finding.property, finding);
    if (filed.length > 0) options.onFindings?.(filed);
  };
  // One that showed while another was shrunk is kept only if no case of its own turns up.
  const count = (result: CaseResult): void => keep(tally.addCase(result).filter(({ via }) => via === undefined));

  const deadline = new Deadline(secondsOf('time', options.time), options.signal);
  try {
    let resumption: Resumption | undefined = { from: -Infinity, avoided: [], failed: [] };
    while (resumption !== undefined)
      resumption = await runJobs(spec, plan, resumption, { tally, count, deadline, ...options });
  } finally {
    deadline.end();
  }
  keep([...tally.findings.values()].filter(({ via }) => via !== undefined));
  return buildReport({ ...plan, subject }, tally);
}

interface Counting extends Pick<CampaignOptions, 'onProgress'> {
  readonly tally: Tally;
  readonly deadline: Deadline;
  count(result: CaseResult): void;
}

/** Runs to the end of the campaign, or to a crash. Then it returns where to go on, and without what. */
async function runJobs(
  spec: SubjectSpec,
  plan: Plan,
  resumption: Resumption,
  { tally, deadline, count, onProgress }: Counting,
): Promise<Resumption | undefined> {
  const stretch = new Deadline(undefined, deadline.signal);
  const { signal } = stretch;
  setMaxListeners(0, signal);
  const jobs = listOf(plan.jobs, (job) =>
    (plan.jobs === 1 ? runJob : startWorker)({ spec, plan, resumption, job }, signal),
  );
  try {
    // Results are counted in the order of the schedule, whichever job is ahead.
    for (const scheduled of schedule(plan)) {
      if (scheduled.order < resumption.from) continue;
      onProgress?.(scheduled, plan.campaign.runs, tally.findings.size);
      const { value: result, done } = await jobs[scheduled.job].next();
      if (done) {
        tally.stopped = deadline.cause;
        // Cut short, the other jobs may be ahead and hold violations.
        for (const job of jobs) for await (const late of job) count(late);
        return undefined;
      }
      count(result);
      const isHopeless =
        resumption.avoided.length + Number(result.avoid !== undefined) + tally.flaky.length > MOST_SETBACKS;
      if (result.endsCampaign || isHopeless) tally.stopped = 'subject';
      else if (plan.campaign.bail && tally.findings.size > 0) tally.stopped = 'bail';
      if (tally.stopped !== undefined) return undefined;
      if (result.avoid === undefined) continue;
      tally.narrowed.push(...describeNarrowing(result.avoid).map((text) => `${text} (after a crash or hang)`));
      const failed = [...tally.findings.values()].flatMap(({ property, via }) =>
        via === undefined ? property : [],
      );
      return { from: scheduled.order + 1, avoided: [...resumption.avoided, result.avoid], failed };
    }
    // The last case may have been cut short while its violation was being examined.
    tally.stopped = deadline.cause;
    return undefined;
  } finally {
    stretch.end();
    await Promise.allSettled(jobs.map(drain));
  }
}

async function drain(job: AsyncGenerator<CaseResult>): Promise<void> {
  while (!(await job.next()).done);
}
