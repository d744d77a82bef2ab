import { readFileSync } from 'node:fs';
import type { Instance } from '../model/instance.js';

export interface KnownAnswer {
  readonly name: string;
  readonly why: string;
  readonly instance: Instance<string>;
  readonly expected: {
    branch: string;
    winners: number[];
    payments: string[];
    value: string;
    cappedBySwitch: number[];
  };
}

/** Outcomes to 35 digits, from a separate 110-digit program. */
export const KNOWN_ANSWERS: readonly KnownAnswer[] = readFileSync(
  new URL('known-answers.jsonl', import.meta.url),
  'utf8',
)
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

export function knownInstance(name: string): Instance<string> {
  const known = KNOWN_ANSWERS.find((answer) => answer.name === name);
  if (known === undefined) throw new Error(`no known answer is called ${name}`);
  return known.instance;
}
