import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { FixedPoint } from '../../numeric/arithmetic.js';
import { around } from '../../numeric/interval.js';
import { contains, determinant, ln, rowsArbitrary, Wide } from '../../testing/oracle.js';
import { FixedGram } from './fixed-gram.js';
import { encloseGain, encloseValue, FixedInformation, fixedPointFor } from './fixed-information.js';
import { FixedSets } from './fixed-sets.js';
import { FloatGram } from './float-gram.js';
import { FloatInformation } from './float-information.js';
import { Selection } from './selection.js';
import { Vectors } from './vectors.js';

const allButFirst = (rows) => [...rows.keys()].slice(1);

test('float64, fixed point and exact arithmetic all hold the true gain and value', () => {
  fc.assert(
    fc.property(rowsArbitrary(1, 30, 6), fc.integer({ min: 5, max: 60 }), (rows, digits) => {
      const vectors = new Vectors(rows, true);
      const members = allButFirst(rows);
      const float = FloatInformation.identity(vectors);
      for (const agent of members) float.add(agent);
      const set = Selection.of(vectors, members);
      const det = determinant(rows, members);
      const growth = determinant(rows, [...members, 0]).div(det);

      const gram = FloatGram.empty(vectors);
      for (const agent of members) gram.add(agent);

      const pairs = [
        [set.value(gram), ln(det)],
        [set.gain(0, gram.gain(0), gram.error), ln(growth)],
        [set.value(float), ln(det)],
        [set.gain(0, float.gain(0), float.error), ln(growth)],
      ];
      for (const [real, truth] of pairs) {
        expect(contains(real, truth)).toBe(true);
        expect(contains(real.enclose(digits), truth)).toBe(true);
        expect(real.hi - real.lo).toBeLessThanOrEqual(1e-11 * real.lo + 1e-299);
      }
      for (const [{ num, den }, truth] of [
        [set.grade(), det],
        [set.growth(0), growth],
      ]) {
        expect(new Wide(String(num)).div(String(den)).div(truth).minus(1).abs().lt('1e-280')).toBe(true);
      }
    }),
    { numRuns: 150 },
  );
});

test('with fewer agents than dimensions, the error bound holds down to the last place', () => {
  fc.assert(
    fc.property(rowsArbitrary(1, 8, 14), fc.integer({ min: 8, max: 40 }), (rows, places) => {
      const members = allButFirst(rows).slice(0, rows[0].length - 1);
      // No guard digits, and an enclosure far finer than the fixed point, so that only the bound itself can hold.
      const f = new FixedPoint(places);
      const gram = new FixedGram(new Vectors(rows, true), f, members);
      const det = determinant(rows, members);
      expect(contains(encloseValue(f, gram, 80), ln(det))).toBe(true);
      expect(contains(encloseGain(f, gram, 0, 80), ln(determinant(rows, [...members, 0]).div(det)))).toBe(true);
    }),
    { numRuns: 150 },
  );
});

test('fractional weights are enclosed too', () => {
  const weights = fc.array(
    fc.integer({ min: 0, max: 1024 }).map((n) => n / 1024),
    { minLength: 20, maxLength: 20 },
  );
  fc.assert(
    fc.property(rowsArbitrary(1, 20, 5), weights, (rows, drawn) => {
      const vectors = new Vectors(rows, true);
      const agents = [...rows.keys()];
      const truth = ln(determinant(rows, agents, drawn));
      const float = FloatInformation.identity(vectors);
      for (const agent of agents) float.add(agent, drawn[agent]);
      const f = fixedPointFor(vectors, 40);
      const fixed = new FixedInformation(
        vectors,
        f,
        agents,
        drawn.map((weight) => f.of(weight)),
      );
      return contains(around(float.value, float.error), truth) && contains(encloseValue(f, fixed, 40), truth);
    }),
  );
});

test('the float64 bound holds after thousands of nearly parallel updates', () => {
  const rows = Array.from({ length: 3000 }, (_, k) => [0.6, 0.79 + (k % 7) * 1e-9, 1e-7 * (k % 3)]);
  rows[0] = [0.6, 0.79, 1e-3];
  const float = FloatInformation.identity(new Vectors(rows, true));
  const members = allButFirst(rows);
  for (const agent of members) float.add(agent);
  const det = determinant(rows, members);
  expect(contains(around(float.value, float.error), ln(det))).toBe(true);
  expect(contains(around(float.gain(0), float.error), ln(determinant(rows, [...members, 0]).div(det)))).toBe(true);
});

test('a set reached from a neighbour holds the true gain and value', () => {
  fc.assert(
    fc.property(rowsArbitrary(30, 40, 12), fc.integer({ min: 1, max: 3 }), (rows, changes) => {
      const vectors = new Vectors(rows, true);
      const sets = new FixedSets(vectors, 25);
      const anchor = sets.of(allButFirst(rows).slice(changes));
      const members = allButFirst(rows).slice(0, -changes);
      const set = sets.of(members);
      const det = determinant(rows, members);
      fc.pre(set.error > anchor.error);
      expect(contains(encloseValue(sets.f, set, 85), ln(det))).toBe(true);
      expect(contains(encloseGain(sets.f, set, 0, 85), ln(determinant(rows, [...members, 0]).div(det)))).toBe(true);
    }),
    { numRuns: 20 },
  );
});

test('copies of a Gram factor that grow apart keep their own gains', () => {
  fc.assert(
    fc.property(
      rowsArbitrary(8, 12, 6),
      fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 20 }),
      (rows, moves) => {
        const vectors = new Vectors(rows, true);
        const pairs = [[FloatGram.empty(vectors), FloatInformation.identity(vectors)]];
        for (const [which, agent] of moves) {
          pairs.push(pairs[which % pairs.length].map((set) => set.clone()));
          for (const set of pairs.at(-1)) set.add(agent % rows.length);
          for (const [gram, plain] of pairs)
            expect(Math.abs(gram.gain(0) - plain.gain(0))).toBeLessThanOrEqual(1e-11 * plain.gain(0));
        }
      },
    ),
  );
});

test('exact growths are right on rotated right angles, twins and opposites', () => {
  const rows = [
    [0.6, 0.8, 0],
    [-0.8, 0.6, 0],
    [-0.6, -0.8, 0],
    [0, 0, 0.5],
    [0, 0, 0.25],
    [0.6, 0.8, 0],
    [0, 0, 0.1],
  ];
  const vectors = new Vectors(rows, true);
  expect([[...vectors.twins], vectors.blocks.count]).toEqual([[0, 1, 0, 3, 4, 0, 6], 3]);
  fc.assert(
    fc.property(fc.shuffledSubarray([...rows.keys()]), (members) => {
      const { num, den } = Selection.of(vectors, members).grade();
      return new Wide(String(num)).div(String(den)).minus(determinant(rows, members)).abs().lt('1e-280');
    }),
  );
});

test('a long decimal lengthens only the determinants that its agent is in, and each of them once', () => {
  const rows = [
    [0.5, 0.5, 0.5],
    [0.5, -0.5, 0],
    [0.25, 0.25, -0.5],
    [0.3, 0.1, 0.7],
    [0.2, 0.6, 0.01],
    [`0.1${'0'.repeat(58)}1`, Math.cos(Math.PI / 2), 0],
  ];
  const vectors = new Vectors(rows, true);
  fc.assert(
    fc.property(fc.shuffledSubarray([...rows.keys()]), (members) => {
      const { num, den } = Selection.of(vectors, members).grade();
      expect(new Wide(String(num)).div(String(den)).minus(determinant(rows, members)).abs().lt('1e-280')).toBe(
        true,
      );
      expect(String(den).length).toBeLessThan(members.includes(5) ? 140 : 20);
    }),
  );
});

test('twins are found among vectors that differ only beyond float64, without comparing each pair', () => {
  const row = (k, sign = '') => [`${sign}0.01${String(k).padStart(24, '0')}`, `${sign}0.02`];
  const rows = [...Array.from({ length: 200 }, (_, k) => row(k)), row(7), row(9, '-'), row(0, '-')];
  const vectors = new Vectors(rows, true);
  const comparisons = vi.spyOn(vectors, 'areEqual');
  expect([...vectors.twins]).toEqual([...Array(200).keys(), 7, 9, 0]);
  expect(comparisons.mock.calls.length).toBeLessThan(rows.length);
});
