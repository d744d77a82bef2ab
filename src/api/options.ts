import { InputError } from '../errors.js';
import { LIMITS } from '../model/instance.js';
import { preview, wholeNumber } from '../model/numbers.js';
import type { RelaxationKind } from '../relaxation/kinds.js';
import { checkPaperLimits } from '../relaxation/paper.js';
import type { Market } from '../value/market.js';

export interface DigitsOption {
  /** Significant digits of every amount, from 1 to 800. Default 30. */
  readonly digits?: number;
}

export interface RelaxationOption {
  /** How L* is found. Default `exact`. */
  readonly relaxation?: RelaxationKind;
}

export function digitsOf({ digits = 30 }: DigitsOption): number {
  return wholeNumber('digits', digits, 1, LIMITS.outputDigits);
}

export function relaxationOf({ relaxation = 'exact' }: RelaxationOption, market: Market): RelaxationKind {
  if (relaxation === 'paper') checkPaperLimits(market);
  else if (relaxation !== 'exact')
    throw new InputError('relaxation', `must be exact or paper, but is ${preview(relaxation)}`);
  return relaxation;
}
