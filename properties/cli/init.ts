import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/errors.js';
import { createFile } from '../formats/atomic.js';
import { STARTERS } from '../formats/package-files.js';
import { conclude, print } from './console.js';

const FILES = { typescript: 'auction.ts', python: 'auction.py', cpp: 'auction.cpp' } as const;

export function init(language: keyof typeof FILES): void {
  const file = FILES[language];
  const text = readFileSync(join(STARTERS, file), 'utf8');
  if (!createFile(file, text)) throw new InputError(file, 'exists already, and init overwrites nothing');
  // Each starter's first comment holds the commands, so they stay with it.
  const commands = [...text.matchAll(/^(?:\/\/)? +((?:npx|c\+\+) .*)/gm)].map(([, command]) => `  ${command}`);
  conclude('pass');
  print(() => [
    `Wrote ${file}. Check it with:`,
    '',
    ...commands,
    '',
    'Then replace its function "mechanism" with your own, and give your own --ratio.',
  ]);
}
