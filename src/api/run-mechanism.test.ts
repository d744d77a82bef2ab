import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UndecidedError } from '../errors.js';
import { withBid } from '../model/instance.js';
import { exact, exactSum } from '../numeric/decimal.js';
import { KNOWN_ANSWERS, knownInstance } from '../testing/known-answers.js';
import { marketArbitrary } from '../testing/oracle.js';
import { Market } from '../value/market.js';
import { runMechanism, runOnMarket } from './run-mechanism.js';

const isWithinUnit = (found, truth, digits) =>
  exact(found)
    .minus(truth)
    .abs()
    .lte(found.isZero() ? 0 : `1e${found.e - digits + 1}`);
const slowly = (instance, options) => runOnMarket(Market.of(instance, { fastPath: false }), options);

function expectSame(found, expected, digits) {
  const { branch, winners, cappedBySwitch } = expected;
  expect(found).toMatchObject({ branch, winners, cappedBySwitch });
  expect(
    found.payments.filter((payment, agent) => !isWithinUnit(payment, expected.payments[agent], digits)),
  ).toEqual([]);
  expect(isWithinUnit(found.value, expected.value, digits)).toBe(true);
}

describe.each(KNOWN_ANSWERS)('$name', ({ instance, expected }) => {
  test.each([1, 3, 10, 30])('to %i digits, individually rational and within the budget as printed', (digits) => {
    const found = runMechanism(instance, { digits });
    expectSame(found, expected, digits);
    expect(found.winners.filter((agent) => found.payments[agent].lt(instance.costs[agent]))).toEqual([]);
    expect(exactSum(found.payments).lte(instance.budget)).toBe(true);
  });

  test('without the float64 path', () => expectSame(slowly(instance, {}), expected, 30));
});

test('the fast path agrees with the slow one, on ties and near ties too', () => {
  let greedy = 0;
  fc.assert(
    fc.property(marketArbitrary(14, 24, 5), (instance) => {
      const fast = runMechanism(instance, { digits: 9 });
      if (fast.branch === 'greedy') greedy++;
      expectSame(fast, slowly(instance, { digits: 20 }), 9);
    }),
    { numRuns: 200 },
  );
  expect(greedy).toBeGreaterThan(25);
});

test.each(['exact', 'paper'])(
  'with the %s relaxation, a payment is the threshold to its last digit',
  (relaxation) => {
    for (const name of ['switch-caps-payment', 'random-12']) {
      const instance = knownInstance(name);
      const { winners, payments, cappedBySwitch } = runMechanism(instance, { relaxation, digits: 40 });
      expect(cappedBySwitch).toHaveLength(1);
      for (const agent of [cappedBySwitch[0], winners[0]]) {
        const winsAt = (step) =>
          runMechanism(withBid(instance, agent, exact(payments[agent]).plus(`${step}e${payments[agent].e - 39}`)), {
            relaxation,
            digits: 3,
          }).winners.includes(agent);
        expect([winsAt(-1), winsAt(1)]).toEqual([true, false]);
      }
    }
  },
);

test('500 digits agree with 800', () => {
  const instance = knownInstance('switch-caps-payment');
  const found = runMechanism(instance, { digits: 500 });
  expect(found.payments[1].precision()).toBeGreaterThan(495);
  expectSame(found, runMechanism(instance, { digits: 800 }), 500);
});

test('a lone winner whose bid is a long budget gets more digits than asked for', () => {
  const budget = '1.23456789';
  expect(runMechanism({ budget, costs: [budget], features: [[1]] }, { digits: 3 }).payments.map(String)).toEqual([
    budget,
  ]);
  expect(runMechanism({ budget, costs: [1], features: [[1]] }, { digits: 5 }).payments.map(String)).toEqual([
    '1.2345',
  ]);
});

test('the ends of the exponent range change nothing but the scale', () => {
  const instance = knownInstance('tiny-norms');
  const { winners, payments } = runMechanism(instance, { digits: 15 });
  for (const exponent of [-98, 97]) {
    const scaled = runMechanism(
      {
        budget: `${instance.budget}e${exponent}`,
        costs: instance.costs.map((cost) => `${cost}e${exponent}`),
        features: instance.features.map((row) => row.map((entry) => exact(entry).times('1e-88'))),
      },
      { digits: 15 },
    );
    expect(scaled.winners).toEqual(winners);
    expect(scaled.payments[3].toNumber() / 10 ** exponent).toBeCloseTo(payments[3].toNumber(), 10);
  }
});

test('a near tie beyond the cap is undecided, not guessed', () => {
  const instance = withBid(knownInstance('rank-tie-unequal-gains'), 0, `2.${'0'.repeat(980)}1`);
  expect(() => runMechanism(instance)).toThrow(UndecidedError);
});

test('the explanation shows bounds that settle even the closest switch', () => {
  const { explanation } = runMechanism(knownInstance('switch-just-singleton'), { explain: true });
  expect(explanation.switch.relaxation.upper.lt(explanation.switch.target.lower)).toBe(true);
  const capped = runMechanism(knownInstance('switch-caps-payment'), { explain: true }).explanation;
  expect(capped.thresholds.map(({ setBy }) => setBy)).toEqual(['switch', 'greedy', 'greedy', 'greedy', 'greedy']);
  expect(capped.steps.map(({ accepted }) => accepted)).toEqual([true, true, true, true, true, false]);
});

test("a market past the paper's limit is refused", () => {
  const instance = { budget: 1, costs: new Array(257).fill(1), features: new Array(257).fill([1]) };
  expect(() => runMechanism(instance, { relaxation: 'paper' })).toThrow(/at most 256 agents/);
});
