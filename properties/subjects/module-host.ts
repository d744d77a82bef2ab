// The program that puts an `--impl` module on the line protocol. In a process of its own, an endless loop or a
// `process.exit` in the module cannot take the checker with it. Replies go to descriptor 3, so it may log freely.

import { writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { createInterface } from 'node:readline';
import { Worker } from 'node:worker_threads';
import type { Mechanism } from './function.js';
import { loadMechanism } from './load-module.js';
import { describeThrown } from './thrown.js';

/** A thread of its own notices that the checker was killed, even while the module is in an endless loop. */
function endWithParent(): void {
  const watch = `setInterval(() => process.ppid === ${process.ppid} || process.kill(-process.pid, 'SIGKILL'), 250)`;
  if (process.platform !== 'win32') new Worker(watch, { eval: true, execArgv: [] }).unref();
}

/** Keeps what JSON would lose: NaN would become null, and a typed array or a set an object. */
function keepDetail(_: string, value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  return ArrayBuffer.isView(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : value;
}

async function answer(mechanism: Mechanism, line: string): Promise<string> {
  try {
    const outcome: unknown = await mechanism(JSON.parse(line));
    if (typeof outcome !== 'object' || outcome === null || Array.isArray(outcome)) {
      return JSON.stringify({
        error: `it returned ${Array.isArray(outcome) ? 'a list' : outcome}, not { winners, payments }`,
      });
    }
    const { winners = null, payments, error } = outcome as Record<string, unknown>;
    return JSON.stringify({ winners, payments, error }, keepDetail);
  } catch (thrown) {
    return JSON.stringify({ error: describeThrown(thrown) });
  }
}

async function serve([path, name]: string[]): Promise<void> {
  endWithParent();
  const mechanism = await loadMechanism(path, name || undefined).catch((thrown: Error) => {
    writeFileSync(2, `${relative('.', path)}: ${thrown.message}\n`);
    process.exit(2);
  });
  for await (const line of createInterface({ input: process.stdin }))
    writeFileSync(3, `${await answer(mechanism, line)}\n`);
  process.exit(0);
}

// Taken off the arguments, or a module that asks "am I the main script?" by looking there might think so.
void serve(process.argv.splice(2));
