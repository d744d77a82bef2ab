import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactSum } from '../numeric/decimal.js';
import { compareRationals } from '../numeric/rational.js';
import { marketArbitrary } from '../testing/oracle.js';
import { Selection } from '../value/information/selection.js';
import { Vectors } from '../value/information/vectors.js';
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
      const best = sets.map((set) => set.determinant()).reduce((a, b) => (compareRationals(a, b) >= 0 ? a : b));
      const { set, optimal } = findOptimum(instance);
      expect(optimal && isAffordable(set)).toBe(true);
      expect(compareRationals(Selection.of(vectors, set).determinant(), best)).toBe(0);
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
