import { setMaxListeners } from 'node:events';
import { listOf } from '../../formats/plain-instance.js';
import { identityOf } from '../../laws/identity.js';
import type { SubjectSpec } from '../../subjects/source.js';
import { isAside, type Ledger } from '../ledger.js';
import type { Plan } from '../plan.js';
import { type Scheduled, schedule } from '../schedule.js';
import { describeNarrowing } from '../scope.js';
import { Deadline } from './deadline.js';
import { type CaseResult, type Job, runJob } from './runner.js';
import { startWorker } from './workers.js';

/** Each crash, hang or flaky reply costs seconds, and past this many the subject is given up on. */
const MOST_SETBACKS = 4;

/** Where the jobs' results go. */
export interface Clerk {
  readonly ledger: Ledger;
  enter(entry: Partial<Ledger>): void;
  /** Hears of each case before its result is due. */
  announce(next: Scheduled): void;
}

type Stretch = Omit<Job, 'job'>;

/** Runs a plan on its jobs. After a crash they go on without that kind of instance. */
export async function runJobs(spec: SubjectSpec, plan: Plan, deadline: Deadline, clerk: Clerk): Promise<void> {
  let stretch: Stretch | undefined = { spec, plan, from: -Infinity, avoided: [], failed: [] };
  while (stretch !== undefined) stretch = await runStretch(stretch, deadline, clerk);
}

/** Runs to the end of the campaign, or to a crash. Then it returns where to go on, and without what. */
async function runStretch(stretch: Stretch, deadline: Deadline, clerk: Clerk): Promise<Stretch | undefined> {
  const { plan } = stretch;
  const own = new Deadline(undefined, deadline.signal);
  setMaxListeners(0, own.signal);
  const start = plan.jobs === 1 ? runJob : startWorker;
  const jobs = listOf(plan.jobs, (job) => start({ ...stretch, job }, own.signal));
  try {
    // Results are entered in the order of the schedule, whichever job is ahead.
    for (const scheduled of schedule(plan)) {
      if (scheduled.order < stretch.from) continue;
      clerk.announce(scheduled);
      const { value: result, done } = await jobs[scheduled.job].next();
      if (done) break;
      clerk.enter(result.ledger);
      const avoided = result.avoid === undefined ? stretch.avoided : [...stretch.avoided, result.avoid];
      if (avoided.length + clerk.ledger.flaky.length > MOST_SETBACKS) clerk.enter({ stopped: 'subject' });
      if (clerk.ledger.stopped !== undefined) return undefined;
      if (result.avoid === undefined) continue;
      clerk.enter({ narrowed: describeNarrowing(result.avoid).map((text) => `${text} (after a crash or hang)`) });
      const failed = clerk.ledger.findings.filter((finding) => !isAside(finding)).map(identityOf);
      return { ...stretch, from: scheduled.order + 1, avoided, failed };
    }
    // Cut short, the other jobs may be ahead and hold violations.
    for (const job of jobs) for await (const late of job) clerk.enter(late.ledger);
    clerk.enter({ stopped: deadline.cause });
    return undefined;
  } finally {
    own.end();
    await Promise.allSettled(jobs.map(drain));
  }
}

async function drain(job: AsyncGenerator<CaseResult>): Promise<void> {
  while (!(await job.next()).done);
}
