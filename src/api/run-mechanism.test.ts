import { readFileSync } from 'node:fs';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UndecidedError } from '../errors.js';
import { withBid } from '../model/instance.js';
import { exact, exactSum } from '../numeric/decimal.js';
import { KNOWN_ANSWERS, knownInstance } from '../testing/known-answers.js';
import { marketArbitrary } from '../testing/oracle.js';
import { Market } from '../value/market.js';
import { estimateRelaxation } from './estimate-relaxation.js';
import { findOptimum } from './find-optimum.js';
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

const stored = (name) => JSON.parse(readFileSync(new URL(`../testing/${name}.json`, import.meta.url), 'utf8'));

test('a bid of −0 is a bid of 0', () => {
  const { winners, payments } = runMechanism(stored('minus-zero'));
  expect(winners).toHaveLength(14);
  expect(new Set(payments.map(String))).toEqual(new Set(['3.57142857142857142857142857143']));
});

test('every spelling of a number, in every field, gives one result', () => {
  const spellings = (value) => {
    const plain = exact(value).toFixed();
    const signed = value < 0 ? plain : `+${plain}`;
    return [
      ...[
        plain,
        signed,
        exact(value),
        exact(value).toExponential().toUpperCase(),
        plain.replace(/^(-?)0\./, '$1.'),
      ],
      ...[plain.includes('.') ? `${plain}000` : `${plain}.`, plain.replace(/\d/, '00$&')],
      `${exact(value).times(1000).toFixed()}e-3`,
      ...(value === 0 ? [-0, '-0', '-0.00', '-0e5', '0e-400', exact(-0)] : []),
    ];
  };
  fc.assert(
    fc.property(marketArbitrary(14, 20, 4), fc.infiniteStream(fc.noBias(fc.nat())), (market, picks) => {
      const respell = (value) =>
        Array.isArray(value) ? value.map(respell) : spellings(value)[picks.next().value % spellings(value).length];
      const instance = { ...market, costs: market.costs.with(3, 0), delta: 0.5, epsilon: 1 };
      const other = Object.fromEntries(Object.entries(instance).map(([field, value]) => [field, respell(value)]));
      const results = (given) =>
        JSON.stringify([runMechanism(given, { digits: 12 }), estimateRelaxation(given), findOptimum(given).value]);
      expect(results(other)).toBe(results(instance));
    }),
    { numRuns: 40 },
  );
});

test.each([
  [99.5, 99.2, 2, '99.5'],
  [99.57, 99.2, 1, '99.5'],
  [0.995, 0.9941, 2, '0.995'],
])('B = %s and a bid of %s, to %i digits, is paid %s', (budget, bid, digits, paid) => {
  expect(String(runMechanism({ budget, costs: [bid], features: [[1]] }, { digits }).payments)).toBe(paid);
});

describe('raising the precision makes progress', () => {
  const Fine = Decimal.clone({ precision: 480 });
  const e = Fine.exp(1);
  const C = e
    .times(8)
    .minus(1)
    .plus(e.times(e).times(64).minus(e.times(24)).plus(9).sqrt())
    .div(e.minus(1).times(2));
  /** The budget with which `count` unit vectors at right angles, bidding 1, are `short` of the switch. */
  const edge = (count, short = 0) => Fine.ln(2).times(C).minus(short).div(count).exp().minus(1).times(count);
  /** i*, `count` such rivals, and a free agent of this `length`. */
  const market = (count, budget, length) => {
    const agents = [...Array(count + 2).keys()];
    return {
      budget: budget.toSignificantDigits(300),
      costs: agents.map((agent) => Number(agent <= count)),
      features: agents.map((agent) => agents.map((axis) => (axis !== agent ? 0 : agent <= count ? 1 : length))),
    };
  };

  test('on a threshold of 4e-41', () => {
    expect(String(runMechanism(stored('undecided')).payments[13])).toBe('4.36105579485110027095614744517e-41');
  });

  test.each([30, 77, 200])('within 1e-%i of the switch', (zeros) => {
    // The free agent adds ln(1 + 1e-20), and what is left of the budget beyond that is her threshold.
    const snug = edge(12, Fine.ln('1.00000000000000000001'));
    const at = (sign) => runMechanism(market(12, snug.plus(`${sign}e-${zeros}`), '1e-10'));
    expect([at(-1).branch, at(1).payments[13].toNumber()]).toEqual(['singleton', Number(`1e-${zeros}`)]);
  });

  test.each([30, 77, 200])('within 1e-%i of where an agent drops out of the relaxation', (zeros) => {
    for (const sign of [-1, 1]) {
      const instance = market(26, edge(26).plus(`${sign}e-${zeros}`), '0.1');
      const { payments, cappedBySwitch } = runMechanism(instance, { digits: 40 });
      expect(cappedBySwitch.includes(27)).toBe(sign < 0);
      if (sign > 0) continue;
      // She drops out where her gradient, 0.01, meets the price of the others.
      expect(payments[27].toNumber()).toBeCloseTo(edge(26).div(26).plus(1).div(100).toNumber(), 14);
      const branchAt = (step) =>
        runMechanism(withBid(instance, 27, exact(payments[27]).plus(step)), { digits: 1 }).branch;
      expect([branchAt('-1e-41'), branchAt('1e-41')]).toEqual(['greedy', 'singleton']);
    }
  });
});

test("the paper's estimate is in order among bids up to B, and within ε of that order across B", () => {
  const features = [
    [1, 0],
    [0, 1],
    [0.001, 0],
  ];
  const [outside, atBudget, lower] = [2, 1, 0.9].map((bid) =>
    estimateRelaxation({ budget: 1, costs: [1, 1, bid], features }, { relaxation: 'paper' }),
  );
  expect([lower.gte(atBudget), outside.minus(atBudget).lt(0.01)]).toEqual([true, true]);
});
