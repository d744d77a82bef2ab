import { randomInt } from 'node:crypto';
import { InputError } from '../../src/errors.js';
import { positiveNumber, preview, wholeNumber } from '../../src/model/numbers.js';
import type { Campaign } from '../formats/report.js';
import { chooseProperties, type PropertyChoice } from '../laws/catalogue.js';
import type { Standard } from '../probing/probe-case.js';

export const DEFAULT_RUNS = 450;
export const DEFAULT_TOLERANCE = 1e-9;

/** What an implementation is held to. */
export interface ClaimOptions extends PropertyChoice {
  /** The share of the budget by which an amount may be off. Default 1e-9. */
  readonly tolerance?: number;
  /** The approximation ratio that the implementation claims. Default C + 1, about 12.98. */
  readonly ratio?: number;
}

export interface CheckOptions extends ClaimOptions {
  /** The same seed gives the same report. Random by default. */
  readonly seed?: number;
  /** Instances to generate. Default 450. */
  readonly runs?: number;
  /** Seconds after which to stop, keeping what was found. */
  readonly time?: number;
  /** Seconds to wait for one reply. By default 10, and more for a subject that has been slow. */
  readonly timeout?: number;
  /** Stops at the first violation. */
  readonly bail?: boolean;
  /** A folder that is replayed first, and that receives new counterexamples. */
  readonly corpus?: string;
  /** Adds instances at the edge of float64. */
  readonly hard?: boolean;
  /** False leaves out the counterexamples that come with the package. */
  readonly shipped?: boolean;
  /** Stops the run, keeping what was found. */
  readonly signal?: AbortSignal;
}

/** The claims that were given, checked. Those left out stay out, so that a file's own can stand. */
export function givenClaims({ only, skip, tolerance, ratio }: ClaimOptions): Partial<Standard> {
  if (
    tolerance !== undefined &&
    !(typeof tolerance === 'number' && (tolerance === 0 || tolerance >= 1e-100) && tolerance <= 0.1)
  ) {
    throw new InputError('tolerance', `must be a share of the budget from 0 to 0.1, but is ${preview(tolerance)}`);
  }
  if (ratio !== undefined && !(typeof ratio === 'number' && ratio >= 1 && ratio <= 1e100)) {
    throw new InputError('ratio', `must be a number from 1 to 1e100, but is ${preview(ratio)}`);
  }
  return {
    ...((only ?? skip) !== undefined && { properties: chooseProperties({ only, skip }) }),
    ...(tolerance !== undefined && { tolerance }),
    ...(ratio !== undefined && { ratio }),
  };
}

export function standardOf(options: ClaimOptions): Standard {
  return { properties: chooseProperties({}), tolerance: DEFAULT_TOLERANCE, ...givenClaims(options) };
}

export function campaignOf(options: CheckOptions): Campaign {
  const { runs = DEFAULT_RUNS, hard = false, bail = false, shipped = true } = options;
  return { ...standardOf(options), runs: wholeNumber('runs', runs, 0, 1e12), hard, bail, shipped };
}

export function seedOf({ seed = randomInt(1e6) }: { seed?: number }): number {
  return wholeNumber('seed', seed, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
}

export function secondsOf(name: string, seconds: number | undefined): number | undefined {
  return seconds === undefined ? undefined : positiveNumber(name, seconds);
}
