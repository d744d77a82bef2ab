import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Enclosure } from '../numeric/enclosure.js';
import { realOf } from '../numeric/real.js';
import { contains, ln, marketArbitrary, Wide } from '../testing/oracle.js';
import { Market } from '../value/market.js';
import { PaperRelaxation } from './paper.js';
import { Relaxation } from './relaxation.js';

const relaxationOf = (market) => new Relaxation(market, market.eligible);
const nonEmpty = (...sizes) =>
  marketArbitrary(...sizes).filter((instance) => Market.of(instance).eligible.length > 0);
const width = ({ lo, hi }) => new Wide(hi).minus(lo).div(lo).toNumber();

test('encloses a closed form: k equal unit vectors at right angles share the budget evenly', () => {
  const features = Array.from({ length: 7 }, (_, i) => Array.from({ length: 7 }, (_, j) => Number(i === j)));
  const value = relaxationOf(Market.of({ budget: 10, costs: new Array(7).fill(3), features })).value();
  const truth = ln(new Wide(10).div(21).plus(1)).times(7);
  expect(contains(value, truth) && contains(value.enclose(70), truth)).toBe(true);
  expect(width(value.enclose(70))).toBeLessThan(1e-67);
});

test.each([
  ['small', 1, 30, 8, 250],
  ['large', 60, 300, 6, 25],
])('on %s markets, each precision is tight and holds a much higher one', (_, least, most, dimensions, numRuns) => {
  fc.assert(
    fc.property(nonEmpty(least, most, dimensions), (instance) => {
      const relaxation = relaxationOf(Market.of(instance));
      const [float, middle, fine] = [relaxation.bounds(), relaxation.enclose(25), relaxation.enclose(80)];
      expect(contains(float, fine.lo) && contains(middle, fine.lo) && contains(middle, fine.hi)).toBe(true);
      expect(width(float)).toBeLessThan(1e-8);
      expect(width(middle)).toBeLessThan(1e-22);
      expect(width(fine)).toBeLessThan(1e-77);
    }),
    { numRuns },
  );
});

test('the largest bid is where L* crosses the target', () => {
  let crossings = 0;
  fc.assert(
    fc.property(nonEmpty(4, 25, 6), fc.nat(), (instance, pick) => {
      const market = Market.of(instance);
      const agent = market.eligible[pick % market.eligible.length];
      const at = (bid) => relaxationOf(market.withBid(agent, bid));
      const [high, low] = [at(0).bounds(), at(instance.budget).bounds()];
      if (high.lo < 1.001 * low.hi) return;
      crossings++;
      const target = realOf((high.lo + low.hi) / 2);
      const bid = relaxationOf(market).largestBid(agent, target, instance.budget);
      const fine = bid.enclose(35);
      expect(contains(bid, fine.lo)).toBe(true);
      expect(width(fine)).toBeLessThan(1e-28);
      expect([at(fine.lo).reaches(target), at(fine.hi).reaches(target)]).toEqual([true, false]);
    }),
    { numRuns: 120 },
  );
  expect(crossings).toBeGreaterThan(60);
});

test('the barrier method and the active-set method enclose the same maximum over [α, 1]', () => {
  fc.assert(
    fc.property(nonEmpty(1, 14, 4), (instance) => {
      const market = Market.of(instance);
      const paper = new PaperRelaxation(market, market.eligible);
      const barrier = paper.enclose(20);
      const other = new Relaxation(market, market.eligible, paper.alpha).enclose(barrier.digits + 20);
      const { num, den } = paper.accuracy;
      expect(contains(barrier, other.lo) && contains(paper.bounds(), other.lo)).toBe(true);
      expect(barrier.hi.minus(barrier.lo).lte(new Wide(String(num)).div(String(den)))).toBe(true);
    }),
    { numRuns: 40 },
  );
});

test("a crossing just short of where the agent drops out is found, though Newton's method alone would cycle", () => {
  const market = Market.of(
    JSON.parse(readFileSync(new URL('../testing/cycling-newton.json', import.meta.url), 'utf8')),
  );
  const star = market.vectors.squaredNorms.indexOf(Math.max(...market.vectors.squaredNorms));
  const relaxation = new Relaxation(market, market.eligible.toSpliced(star, 1));
  for (const ceiling of [7.8, 7.9, 8, 50]) {
    const { lo, hi } = relaxation.largestBid(14, realOf(8.116987853955152), ceiling);
    expect([lo, hi].map((bound) => bound.toFixed(7))).toEqual(['7.7962967', '7.7962967']);
  }
});

test("the paper's solver says undecided where the barrier method stalls short of ε′", () => {
  const market = Market.of({ budget: 1, costs: [1, 1], features: [[1], [0.5]] });
  const paper = new PaperRelaxation(market, market.eligible);
  paper.followPath = (digits) => new Enclosure(0.69, 0.7, digits);
  expect(() => paper.enclose(10)).toThrow(/undecided.*ε′/);
});
