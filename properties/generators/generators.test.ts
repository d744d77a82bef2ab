import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { exact, exactSum } from '../../src/numeric/decimal.js';
import { FEWEST_RUNS } from '../testing/campaigns.js';
import { roundOf } from './catalogue.js';
import { instances } from './instances.js';
import { Profile } from './profile.js';

const everyday = fc.sample(instances(), { numRuns: 600 }).map((instance) => new Profile(instance));

test.each(regimesFor(true))('$name builds what it names, and does not hold of everything', (regime) => {
  const sample = fc.sample(instances({ regime: regime.name }), { numRuns: 15 });
  expect(sample.filter((instance) => regime.holds(new Profile(instance)))).toHaveLength(15);
  expect(everyday.some((profile) => !regime.holds(profile))).toBe(true);
});

test('most instances reach the greedy branch, in every stretch of a campaign too', () => {
  expect(everyday.filter(({ isGreedy }) => isGreedy).length).toBeGreaterThan(0.55 * everyday.length);
  expect(roundOf(false).length + regimesFor(false).length).toBeLessThanOrEqual(FEWEST_RUNS);
});

test('everyday instances are in the unit ball, exactly and in float64, and within easy reach', () => {
  for (const { instance, squaredNorms, market } of everyday) {
    expect(instance.features.every((row) => exactSum(row.map((entry) => exact(entry).times(entry))).lte(1))).toBe(
      true,
    );
    expect(Math.max(...market.vectors.squaredNorms)).toBeLessThanOrEqual(1);
    expect(squaredNorms[0] ?? 1).toBeGreaterThan(5e-5);
    expect(instance.epsilon).toBeGreaterThanOrEqual(1e-8);
    expect(JSON.parse(JSON.stringify(instance))).toEqual(instance);
  }
});

test('float64 brackets every switch threshold tightly', () => {
  const widths = everyday.flatMap(({ auction, instance }) =>
    auction.payments.flatMap(({ switchThreshold: found }) =>
      found ? (found.hi - found.lo) / instance.budget : [],
    ),
  );
  expect(widths.length).toBeGreaterThan(100);
  expect(Math.max(...widths)).toBeLessThan(1e-8);
});

test("they shrink in a user's own fc.assert, staying in their regime", () => {
  const property = fc.property(instances({ regime: 'greedy' }), ({ costs }) => costs.length < 15);
  const [shrunk] = fc.check(property, { endOnFailure: false }).counterexample;
  expect([shrunk.costs.length <= 15, new Profile(shrunk).isGreedy]).toEqual([true, true]);
});

test('an unknown regime is refused', () => {
  expect(() => instances({ regime: 'nope' })).toThrow(InputError);
});
