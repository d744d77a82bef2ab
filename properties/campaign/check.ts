import { setMaxListeners } from 'node:events';
import { corpusFolder } from '../formats/corpus.js';
import { listOf } from '../formats/plain-instance.js';
import type { Finding, Report } from '../formats/report.js';
import type { SubjectSpec } from '../subjects/source.js';
import type { CaseResult } from './case-runner.js';
import { Deadline } from './deadline.js';
import { type Resumption, runJob } from './job.js';
import { addLedgers, EMPTY_LEDGER, isAside, type Ledger } from './ledger.js';
import { secondsOf } from './options.js';
import { type Plan, type PlanOptions, planOf } from './plan.js';
import { reportOf } from './report.js';
import { fileFinding, subjectFlags } from './save.js';
import { type Scheduled, schedule } from './schedule.js';
import { describeNarrowing } from './scope.js';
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
  const tally = { ledger: EMPTY_LEDGER };
  const keep = (findings: readonly Finding[]): void => {
    const filed = findings.map((finding) => fileFinding(finding, subject, options));
    const all = tally.ledger.findings.map((finding) => filed[findings.indexOf(finding)] ?? finding);
    tally.ledger = { ...tally.ledger, findings: all };
    if (filed.length > 0) options.onFindings?.(filed);
  };
  // One that showed while another was shrunk is kept only if no case of its own turns up.
  const count = (entry: Ledger): void => {
    tally.ledger = addLedgers(tally.ledger, entry);
    keep(entry.findings.filter((finding) => tally.ledger.findings.includes(finding) && !isAside(finding)));
  };

  const deadline = new Deadline(secondsOf('time', options.time), options.signal);
  try {
    let resumption: Resumption | undefined = { from: -Infinity, avoided: [], failed: [] };
    while (resumption !== undefined)
      resumption = await runJobs(spec, plan, resumption, { tally, count, deadline, ...options });
  } finally {
    deadline.end();
  }
  keep(tally.ledger.findings.filter(isAside));
  return reportOf({ ...plan, subject }, tally.ledger);
}

interface Counting extends Pick<CampaignOptions, 'onProgress'> {
  readonly tally: { ledger: Ledger };
  readonly deadline: Deadline;
  count(entry: Ledger): void;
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
  const stop = (stopped: Ledger['stopped']): undefined => void count({ ...EMPTY_LEDGER, stopped });
  const jobs = listOf(plan.jobs, (job) =>
    (plan.jobs === 1 ? runJob : startWorker)({ spec, plan, resumption, job }, signal),
  );
  try {
    // Results are counted in the order of the schedule, whichever job is ahead.
    for (const scheduled of schedule(plan)) {
      if (scheduled.order < resumption.from) continue;
      onProgress?.(scheduled, plan.campaign.runs, tally.ledger.findings.length);
      const { value: result, done } = await jobs[scheduled.job].next();
      if (done) {
        // Cut short, the other jobs may be ahead and hold violations.
        for (const job of jobs) for await (const late of job) count(late.ledger);
        return stop(deadline.cause);
      }
      count(result.ledger);
      const { flaky, findings } = tally.ledger;
      const isHopeless =
        resumption.avoided.length + Number(result.avoid !== undefined) + flaky.length > MOST_SETBACKS;
      if (result.endsCampaign || isHopeless) return stop('subject');
      if (plan.campaign.bail && findings.length > 0) return stop('bail');
      if (result.avoid === undefined) continue;
      const narrowed = describeNarrowing(result.avoid).map((text) => `${text} (after a crash or hang)`);
      count({ ...EMPTY_LEDGER, narrowed });
      const failed = findings.filter((finding) => !isAside(finding)).map(({ property }) => property);
      return { from: scheduled.order + 1, avoided: [...resumption.avoided, result.avoid], failed };
    }
    // The last case may have been cut short while its violation was being examined.
    return stop(deadline.cause);
  } finally {
    stretch.end();
    await Promise.allSettled(jobs.map(drain));
  }
}

async function drain(job: AsyncGenerator<CaseResult>): Promise<void> {
  while (!(await job.next()).done);
}
