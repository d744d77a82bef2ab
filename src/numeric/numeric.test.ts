import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UndecidedError } from '../errors.js';
import { contains, ln, Wide } from '../testing/oracle.js';
import { FixedPoint, integerDot } from './arithmetic.js';
import { compareDecimals } from './decimal.js';
import { Enclosure } from './enclosure.js';
import { IntegerRow } from './integer-row.js';
import { compareWeightedLogs, toRational } from './rational.js';
import { compare, maximum, minimum, over, plus, realOf, times } from './real.js';

const positive = fc
  .tuple(fc.bigInt({ min: 1n, max: 10n ** 40n }), fc.integer({ min: -90, max: 10 }))
  .map(([units, exponent]) => `${units}e${exponent}`);
const digits = fc.integer({ min: 3, max: 50 });

describe('Enclosure', () => {
  test.each(['plus', 'minus', 'times', 'over', 'min', 'max'])('%s encloses the truth', (name) => {
    const truth = { plus: 'add', minus: 'sub', times: 'mul', over: 'div', min: 'min', max: 'max' }[name];
    fc.assert(
      fc.property(positive, positive, digits, (a, b, p) =>
        contains(Enclosure.of(a, p)[name](Enclosure.of(b, p)), Wide[truth](a, b)),
      ),
      { numRuns: 300 },
    );
  });

  test('log1p and sqrt enclose the truth, and keep their digits', () => {
    fc.assert(
      fc.property(positive, digits, (a, p) => {
        const log = Enclosure.of(a, p).log1p();
        expect(contains(log, ln(new Wide(a).plus(1)))).toBe(true);
        expect(
          log.hi
            .minus(log.lo)
            .div(log.lo)
            .lt(`1e${2 - p}`),
        ).toBe(true);
        expect(contains(Enclosure.of(a, p).sqrt(), Wide.sqrt(a))).toBe(true);
      }),
      { numRuns: 300 },
    );
  });

  test('log1p of a tiny number agrees with its series', () => {
    expect(contains(Enclosure.of('1e-60', 100).log1p(), new Wide('1e-60').minus('5e-121'))).toBe(true);
  });

  test('is not swayed by Decimal.set', () => {
    Decimal.set({ precision: 2, rounding: Decimal.ROUND_UP });
    const e = Enclosure.e(77);
    Decimal.set({ defaults: true });
    expect(contains(e, Wide.exp(1))).toBe(true);
    expect(e.hi.minus(e.lo).lt('1e-75')).toBe(true);
  });
});

describe('Real', () => {
  test('float64 bounds and enclosures both hold the value of an expression', () => {
    fc.assert(
      fc.property(positive, positive, positive, (a, b, c) => {
        const [x, y, z] = [a, b, c].map(realOf);
        const real = maximum([minimum(over(times(x, y), plus(y, z)), z), over(z, x)]);
        const truth = Wide.max(Wide.min(Wide.mul(a, b).div(Wide.add(b, c)), c), Wide.div(c, a));
        return contains(real, truth) && contains(real.enclose(40), truth);
      }),
      { numRuns: 500 },
    );
  });

  test('Math.log1p is as good as the error bounds assume', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 2 ** 30 }), fc.integer({ min: 30, max: 120 }), (units, shift) => {
        const x = units * 2 ** -shift;
        const log = Math.log1p(x);
        return contains(
          { lo: log * (1 - 2 ** -50), hi: log * (1 + 2 ** -50) },
          ln(new Wide(x.toPrecision(100)).plus(1)),
        );
      }),
      { numRuns: 300 },
    );
  });

  test('compare raises the precision, and says undecided at the cap', () => {
    const near = (zeros) => realOf(`1.${'0'.repeat(zeros)}1`);
    expect(compare(near(500), realOf(1), 'near')).toBe(1);
    expect(() => compare(near(950), realOf(1), 'too near')).toThrow(UndecidedError);
  });
});

describe('compareWeightedLogs', () => {
  test('finds every tie p·ln(t^q) = q·ln(t^p), and no near miss', () => {
    const small = fc.bigInt({ min: 1n, max: 12n });
    fc.assert(
      fc.property(small, small, small, small, (p, q, den, extra) => {
        const power = (k) => ({ num: 6n * (den + extra) ** k, den: 6n * den ** k });
        const [a, b] = [p, q].map((num) => ({ num, den: 7n }));
        const nudged = { num: power(p).num * 10n ** 30n + 1n, den: power(p).den * 10n ** 30n };
        expect(compareWeightedLogs(a, power(q), b, power(p))).toBe(0);
        expect([undefined, -1]).toContain(compareWeightedLogs(a, power(q), b, nudged));
      }),
      { numRuns: 500 },
    );
  });

  test('ends at once on huge exponents', () => {
    const [a, r, b, s] = ['1e60', '1.5', '1', '2.25'].map(toRational);
    expect(compareWeightedLogs(a, r, b, s)).toBeUndefined();
  });
});

test('decimals that round to one float are still ordered', () => {
  expect(compareDecimals('0.1000000000000000000001', 0.1)).toBe(1);
  expect(compareDecimals('1e2', 100)).toBe(0);
});

test('the fixed-point square root is the floor of the true one', () => {
  const f = new FixedPoint(0);
  fc.assert(
    fc.property(fc.bigInt({ min: 0n, max: 2n ** 900n }), fc.bigInt({ min: 0n, max: 900n }), (big, shift) => {
      const n = big >> shift;
      const root = f.sqrt(n);
      return root * root <= n && (root + 1n) ** 2n > n;
    }),
    { numRuns: 1000 },
  );
});

test('the dot product on limbs is exact', () => {
  const row = fc.array(
    fc.integer({ min: -9e15, max: 9e15 }).map((units) => `${units}e-16`),
    { minLength: 500, maxLength: 500 },
  );
  fc.assert(
    fc.property(fc.noBias(row), fc.noBias(row), (a, b) => {
      const [x, y] = [new IntegerRow(a), new IntegerRow(b)];
      return x.dot(y) === integerDot(x.entries, y.entries);
    }),
    { numRuns: 20 },
  );
});
