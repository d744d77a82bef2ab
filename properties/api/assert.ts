import { EdpError, InputError } from '../../src/errors.js';
import { preview } from '../../src/model/numbers.js';
import { runCampaign } from '../campaign/check.js';
import type { CheckOptions } from '../campaign/options.js';
import type { Report } from '../formats/report.js';
import { findingLines } from '../reports/instance.js';
import { summaryOf } from '../reports/terminal.js';
import { indent } from '../reports/text.js';
import type { Mechanism } from '../subjects/function.js';

/** A violation was found. The message holds the shrunk case, and `report` all the rest. */
export class ViolationError extends EdpError {
  override readonly name: string = 'ViolationError';

  constructor(readonly report: Report) {
    const cases = report.counterexamples.flatMap((finding) => [
      '',
      `Violation of ${finding.property}`,
      ...indent([...findingLines(finding), '', JSON.stringify(finding.instance)]),
    ]);
    super([summaryOf(report), ...cases].join('\n'));
  }
}

/** No violation was found, but the run tested too little to pass. */
export class InconclusiveError extends EdpError {
  override readonly name: string = 'InconclusiveError';

  constructor(readonly report: Report) {
    super([`inconclusive: ${summaryOf(report)}`, ...indent(report.reasons)].join('\n'));
  }
}

/**
 * Runs the campaign of `edp-verify check` on a function, and returns its report. It writes no file unless
 * `corpus` is given. The function runs on this thread, so an endless synchronous loop in it cannot be stopped.
 */
export async function checkMechanism(mechanism: Mechanism, options: CheckOptions = {}): Promise<Report> {
  if (typeof mechanism !== 'function')
    throw new InputError('mechanism', `must be a function, but is ${preview(mechanism)}`);
  const report = await runCampaign(
    { kind: 'function', create: () => mechanism },
    { ...options, jobs: 1, shard: undefined },
  );
  // The command line cannot name a function, so there is no command to give.
  return {
    ...report,
    subject: ['--impl', mechanism.name || 'a function'],
    counterexamples: report.counterexamples.map(({ command: _, ...finding }) => finding),
  };
}

/**
 * {@link checkMechanism} for a test: stops at the first violation, and rejects unless the verdict is a pass.
 *
 * @example test('my auction', () => assertMechanism(myAuction), 120_000);
 * @throws ViolationError with the shrunk case.
 * @throws InconclusiveError where the run tested too little.
 */
export async function assertMechanism(mechanism: Mechanism, options: CheckOptions = {}): Promise<void> {
  const report = await checkMechanism(mechanism, { bail: true, ...options });
  if (report.verdict === 'fail') throw new ViolationError(report);
  if (report.verdict === 'inconclusive') throw new InconclusiveError(report);
}
