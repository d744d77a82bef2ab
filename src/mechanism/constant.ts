import { Enclosure } from '../numeric/enclosure.js';
import { above, below } from '../numeric/interval.js';
import { plus, type Real, realOf, remembered } from '../numeric/real.js';

function encloseC(digits: number): Enclosure {
  const e = Enclosure.e(digits + 3);
  const root = e.times(e).times(64).minus(e.times(24)).plus(9).sqrt();
  const { lo, hi } = e.times(8).minus(1).plus(root).over(e.minus(1).times(2));
  return new Enclosure(lo, hi, digits);
}

const rounded: number = encloseC(20).lo.toNumber();

/** C = (8e − 1 + √(64e² − 24e + 9)) / (2(e − 1)). */
export const C: Real = remembered({ lo: below(rounded), hi: above(rounded), enclose: encloseC });

/** C + 1: the ratio that the mechanism guarantees. */
export const GUARANTEED_RATIO: Real = plus(C, realOf(1));
