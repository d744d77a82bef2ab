import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { claimsFrom } from '../../laws/claims.js';
import { type Job, runJob } from './job.js';
import type { WorkerMessage } from './workers.js';

async function work(port: MessagePort, job: Job): Promise<void> {
  const controller = new AbortController();
  const send = (message: WorkerMessage): void => port.postMessage(message);
  port.on('message', () => controller.abort());
  try {
    for await (const result of runJob(job, controller.signal)) send({ result });
    send({ end: true });
  } catch (thrown) {
    const { name, message } = thrown as Error;
    send({ end: true, error: { name, message } });
  }
  port.unref();
}

const { plan }: Job = workerData;
void work(parentPort as MessagePort, { ...workerData, plan: { ...plan, campaign: claimsFrom(plan.campaign) } });
