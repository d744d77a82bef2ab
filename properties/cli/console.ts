import picocolors from 'picocolors';
import { formatJson } from '../formats/json.js';
import type { Verdict } from '../formats/report.js';
import { type Colors, printableLines } from '../reports/text.js';

export const EXIT = { pass: 0, fail: 1, usage: 2, inconclusive: 3 } as const;

function isDecorated(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/** Prints `value` as JSON, or else the lines made for a person. */
export function present(json: boolean | undefined, value: unknown, lines: (colors: Colors) => string[]): void {
  const colors = picocolors.createColors(isDecorated(process.stdout));
  process.stdout.write(json ? formatJson(value) : `${lines(colors).join('\n')}\n`);
}

export function conclude(verdict: Verdict): void {
  process.exitCode = EXIT[verdict];
}

/** A message on standard error, where it cannot spoil `--json`. */
export function notify(message: string): void {
  process.stderr.write(`edp-verify: ${printableLines(message).join('\n  ')}\n`);
}

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

/**
 * Runs long work that Ctrl-C ends cleanly, with a line of progress on a terminal.
 * A second Ctrl-C exits at once.
 */
export async function interruptibly<T>(
  work: (signal: AbortSignal, show: (status: string) => void) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const interrupt = (): void => {
    if (!controller.signal.aborted) controller.abort();
    // npx passes on a signal that the terminal has sent us already, so leave the clean stop a moment.
    else setTimeout(() => process.exit(EXIT.inconclusive), 2000).unref();
  };
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(name, interrupt);

  const began = Date.now();
  let status = 'starting';
  const draw = (): void => {
    const elapsed = Date.now() - began;
    const line = `${SPINNER[Math.floor(elapsed / 100) % SPINNER.length]} ${status} · ${Math.floor(elapsed / 1000)} s`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  };
  const timer = isDecorated(process.stderr) ? setInterval(draw, 100) : undefined;
  try {
    return await work(controller.signal, (text) => {
      status = text;
    });
  } finally {
    clearInterval(timer);
    if (timer !== undefined) process.stderr.write('\r\x1b[K');
  }
}
