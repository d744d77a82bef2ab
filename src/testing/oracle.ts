import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import type { Instance } from '../model/instance.js';
import type { Numeric } from '../numeric/decimal.js';

/** Far more digits than the code under test is asked for. */
export const Wide: Decimal.Constructor = Decimal.clone({ precision: 300 });

/** det(I + Σ w·xxᵀ) by plain elimination. It shares no code with the product. */
export function determinant(
  rows: Instance['features'],
  agents: readonly number[],
  weights?: readonly Numeric[],
): Decimal {
  const matrix = rows[0].map((_, r) =>
    rows[0].map((_, c) =>
      agents.reduce(
        (sum, agent, k) => sum.plus(new Wide(rows[agent][r]).times(rows[agent][c]).times(weights?.[k] ?? 1)),
        new Wide(r === c ? 1 : 0),
      ),
    ),
  );
  let product = new Wide(1);
  matrix.forEach((pivotRow, p) => {
    product = product.times(pivotRow[p]);
    for (let r = p + 1; r < matrix.length; r++) {
      const factor = matrix[r][p].div(pivotRow[p]);
      matrix[r] = matrix[r].map((entry, c) => entry.minus(factor.times(pivotRow[c])));
    }
  });
  return product;
}

const Log: Decimal.Constructor = Decimal.clone({ precision: 90 });

export function ln(value: Decimal): Decimal {
  return new Wide(Log.ln(value));
}

/** Whether `bounds` hold `truth`, with floats read as the binary fractions that they are. */
export function contains(bounds: { lo: Numeric; hi: Numeric }, truth: Decimal): boolean {
  const read = (bound: Numeric): Numeric => (typeof bound === 'number' ? bound.toPrecision(100) : bound);
  return truth.gte(read(bounds.lo)) && truth.lte(read(bounds.hi));
}

/** Rows in the unit ball: dense, sparse, repeated or nearly repeated, and from 1e-30 to 1 long. */
export function rowsArbitrary(
  leastRows: number,
  mostRows: number,
  mostDimensions: number,
): fc.Arbitrary<number[][]> {
  const entry = fc.oneof(fc.integer({ min: -999_999, max: 999_999 }), fc.constantFrom(0, 0, 500_000, 1_000_000));
  return fc.noBias(
    fc
      .tuple(fc.integer({ min: 1, max: mostDimensions }), fc.constantFrom(0, 0, 0, 1, 2, 9, 30))
      .chain(([d, shift]) => {
        const row = fc.record({
          entries: fc.array(entry, { minLength: d, maxLength: d }),
          kind: fc.constantFrom('own', 'own', 'own', 'own', 'own', 'copy', 'nearCopy', 'shorter'),
        });
        return fc.array(row, { minLength: leastRows, maxLength: mostRows, size: 'max' }).map((drawn) =>
          drawn.map(({ entries, kind }) => {
            const source = kind === 'copy' || kind === 'nearCopy' ? drawn[0].entries : entries;
            const scale =
              (kind === 'nearCopy' ? 1 - 1e-13 : kind === 'shorter' ? 1e-4 : 1) / (Math.hypot(...source) || 1);
            return source.map((value) =>
              Number((value * scale * 10 ** -shift).toPrecision(kind === 'own' ? 7 : 15)),
            );
          }),
        );
      }),
  );
}

/** Markets on such rows, with tied, zero and unaffordable bids among the rest. */
export function marketArbitrary(
  leastRows: number,
  mostRows: number,
  mostDimensions: number,
): fc.Arbitrary<Instance<number>> {
  const cost = fc.oneof(
    { weight: 6, arbitrary: fc.integer({ min: 1, max: 9999 }).map((n) => n / 1000) },
    { weight: 3, arbitrary: fc.constantFrom(1, 2, 5, 5.000000000001) },
    { weight: 1, arbitrary: fc.constantFrom(0, 1e-9, 200) },
  );
  const costs = fc.array(cost, { minLength: mostRows, maxLength: mostRows });
  return fc
    .noBias(
      fc.tuple(
        rowsArbitrary(leastRows, mostRows, mostDimensions),
        costs,
        fc.integer({ min: 1, max: 4 * mostRows }),
      ),
    )
    .map(([features, drawn, budget]) => ({ budget, costs: drawn.slice(0, features.length), features }));
}
