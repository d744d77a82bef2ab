import fc from 'fast-check';
import { InputError } from '../../src/errors.js';
import { preview } from '../../src/model/numbers.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { arbitraryOf, type Regime } from './regime.js';
import * as bids from './regimes/bids.js';
import * as branches from './regimes/branches.js';
import * as hard from './regimes/hard.js';
import * as scales from './regimes/scales.js';
import * as sizes from './regimes/sizes.js';
import * as switches from './regimes/switch.js';
import * as ties from './regimes/ties.js';
import * as vectors from './regimes/vectors.js';

/** In the order of a round: the branches alternate, so that a short run meets both, and the costly ones come last. */
const EVERYDAY: readonly Regime[] = [
  branches.greedy,
  sizes.tinyMarket,
  switches.cappedBySwitch,
  branches.everyoneWins,
  switches.justBelowSwitch,
  switches.justAboveSwitch,
  branches.cheapBehindRefusal,
  branches.singleton,
  bids.zeroBid,
  ties.exactTies,
  bids.bidAtBudget,
  bids.zeroVector,
  bids.bidAboveBudget,
  branches.nobodyEligible,
  switches.looseSwitch,
  ties.nearTies,
  ties.stoppingRuleEdge,
  ties.tiedStar,
  vectors.duplicateVectors,
  ties.nearlyTiedStar,
  vectors.collinearVectors,
  vectors.orthogonalVectors,
  sizes.noAgents,
  vectors.illConditioned,
  vectors.shortVectors,
  switches.nearlyTight,
  vectors.mixedVectorLengths,
  vectors.specks,
  scales.smallBudget,
  sizes.oneAgainstFew,
  scales.largeBudget,
  scales.fineSlack,
  scales.unevenSlack,
  switches.dominantStar,
  sizes.oneDimension,
  sizes.moreDimensionsThanAgents,
  sizes.dozensOfWinners,
  sizes.largeMarket,
];

const ALL: readonly Regime[] = [
  ...EVERYDAY,
  hard.vanishingVectors,
  hard.razorSwitch,
  hard.hairlineTies,
  hard.extremeBudget,
];

/** `hard` adds the regimes that a careless but correct float64 implementation may fail. */
export function regimesFor(hard: boolean): readonly Regime[] {
  return hard ? ALL : EVERYDAY;
}

/** One round of a campaign: each regime, as often as it has turns. */
export function roundOf(hard: boolean): Regime[] {
  return [0, 1, 2].flatMap((turn) => regimesFor(hard).filter(({ turns = 1 }) => turn < turns));
}

/** The names that {@link instances} takes, those that need `hard` included. */
export const regimeNames: readonly string[] = ALL.map(({ name }) => name);

export interface InstancesOptions {
  /** Only this regime: one of {@link regimeNames}. By default, the mix that `check` uses. */
  readonly regime?: string;
  /** Adds instances at the edge of float64 to the mix. */
  readonly hard?: boolean;
}

/** A fast-check arbitrary of valid instances, most of which reach the greedy branch. */
export function instances({ regime, hard = false }: InstancesOptions = {}): fc.Arbitrary<PlainInstance> {
  if (regime === undefined) return fc.noBias(fc.oneof(...roundOf(hard).map(arbitraryOf)));
  const found = ALL.find(({ name }) => name === regime);
  if (found === undefined)
    throw new InputError('regime', `${preview(regime)} is not one of ${regimeNames.join(', ')}`);
  return arbitraryOf(found);
}
