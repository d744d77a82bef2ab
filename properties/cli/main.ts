#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EdpError, UndecidedError } from '../../src/errors.js';
import { EXIT, notify } from './console.js';
import { createProgram } from './program.js';

function exitStatusOf(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : EXIT.usage;
  if (thrown instanceof EdpError) notify(thrown.message);
  else
    notify(
      `internal error: ${process.env.EDP_DEBUG ? (thrown as Error).stack : `${thrown} (EDP_DEBUG=1 shows where)`}`,
    );
  return thrown instanceof UndecidedError ? EXIT.inconclusive : EXIT.usage;
}

// A reader such as `head` may leave early. That changes no verdict.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : exitStatusOf(error)),
);

createProgram()
  .parseAsync()
  .catch((thrown: unknown) => {
    process.exitCode = exitStatusOf(thrown);
  });
