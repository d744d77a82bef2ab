import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactSum } from '../numeric/decimal.js';
import { compareRationals } from '../numeric/rational.js';
import { searchOptimum } from '../optimum/branch-and-bound.js';
import { goodAffordableSet } from '../optimum/heuristic.js';
import { marketArbitrary } from '../testing/oracle.js';
import { Selection } from '../value/information/selection.js';
import { Vectors } from '../value/information/vectors.js';
import { Market } from '../value/market.js';
import { findOptimum } from './find-optimum.js';

test('agrees exactly with enumeration on small markets', () => {
  fc.assert(
    fc.property(marketArbitrary(1, 10, 5), (instance) => {
      const vectors = new Vectors(instance.features, true);
      const isAffordable = (set) => exactSum(set.map((agent) => instance.costs[agent])).lte(instance.budget);
      const sets = [Selection.of(vectors)];
      for (const agent of instance.costs.keys()) {
        sets.push(...sets.map((set) => set.with(agent)).filter((set) => isAffordable(set.members())));
      }
      const best = sets.map((set) => set.grade()).reduce((a, b) => (compareRationals(a, b) >= 0 ? a : b));
      const { set, optimal } = findOptimum(instance);
      expect(optimal && isAffordable(set)).toBe(true);
      expect(compareRationals(Selection.of(vectors, set).grade(), best)).toBe(0);
    }),
    { numRuns: 300 },
  );
});

test('does not enumerate the 10¹¹ tied optima of 40 equal agents', () => {
  const features = Array.from({ length: 40 }, (_, i) => Array.from({ length: 40 }, (_, j) => Number(i === j)));
  const { set, value } = findOptimum({ budget: 20.5, costs: new Array(40).fill(1), features }, { digits: 12 });
  expect([set.length, value.toString()]).toEqual([20, '13.8629436112']);
});

test('returns bounds when the time runs out', () => {
  const features = Array.from({ length: 150 }, (_, i) => {
    const row = Array.from({ length: 20 }, (_, j) => Math.sin((i + 1) * (j + 1) * (i + j + 3)));
    return row.map((entry) => entry / Math.hypot(...row));
  });
  const found = findOptimum({ budget: 40, costs: new Array(150).fill(1), features }, { timeLimit: 0.2 });
  expect(found.optimal).toBe(false);
  expect(found.upper.isFinite() && found.upper.gt(found.lower) && found.lower.lte(found.value)).toBe(true);
});

test.each(['additive', 'coverage'])(
  'the %s optimum agrees with enumeration, and so does the quick search',
  (value) => {
    const tenths = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.integer({ min: 0, max: 7 }), tenths), { minLength: 1, maxLength: 9 }),
        (agents) => {
          const rows = agents.map(([, row]) => (value === 'additive' ? row.slice(0, 1) : row));
          const worth = (set) =>
            value === 'additive'
              ? set.reduce((sum, agent) => sum + rows[agent][0], 0)
              : rows[0].reduce((sum, _, k) => sum + Math.max(0, ...set.map((agent) => rows[agent][k])), 0);
          const fits = (set) => set.reduce((sum, agent) => sum + agents[agent][0], 0) <= 12;
          const sets = Array.from({ length: 2 ** agents.length }, (_, bits) =>
            [...agents.keys()].filter((agent) => (bits >> agent) & 1),
          );
          const best = Math.max(...sets.filter(fits).map(worth));
          const instance = {
            budget: 1.2,
            costs: agents.map(([cost]) => cost / 10),
            features: rows.map((row) => row.map((x) => x / 10)),
          };
          const market = Market.of(instance, { value });
          const quick = goodAffordableSet(market);
          for (const { set } of [searchOptimum(market, { shouldStop: () => false }), quick])
            expect([fits(set), worth(set)]).toEqual([true, best]);
          expect(quick.upper).toBeGreaterThanOrEqual(best / 10);
        },
      ),
      { numRuns: 200 },
    );
  },
);
