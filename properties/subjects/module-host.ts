// The program that puts an `--impl` module on the line protocol. In a process of its own, an endless loop or a
// `process.exit` in the module cannot take the checker with it. Replies go to descriptor 3, so it may log freely.
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import type { Mechanism } from './function.js';
import { describeThrown } from './thrown.js';

async function load(path: string): Promise<Mechanism> {
  if (/\.[cm]?tsx?$/.test(path)) {
    (await import('tsx/esm/api')).register();
    (await import('tsx/cjs/api')).register();
  }
  const loaded = await import(pathToFileURL(path).href);
  // A CommonJS module's exports arrive as the default one.
  const exported =
    typeof loaded.default === 'object' ? { ...loaded, default: undefined, ...loaded.default } : loaded;
  const functions = [...new Set(Object.values(exported))].filter((value) => typeof value === 'function');
  const mechanism = exported.default ?? exported.mechanism ?? (functions.length === 1 ? functions[0] : undefined);
  if (typeof mechanism === 'function') return mechanism;
  throw new Error('it must export a function as its default, as "mechanism", or as its only function');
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

async function serve(path: string): Promise<void> {
  const mechanism = await load(path).catch((thrown) => {
    writeFileSync(2, `${path}: ${describeThrown(thrown)}\n`);
    process.exit(2);
  });
  for await (const line of createInterface({ input: process.stdin }))
    writeFileSync(3, `${await answer(mechanism, line)}\n`);
  process.exit(0);
}

// Taken off the arguments, or a module that asks "am I the main script?" by looking there might think so.
void serve(process.argv.pop() as string);
