import { expect, test } from 'vitest';
import { round } from '../formats/plain-instance.js';
import { functionSpec } from '../subjects/source.js';
import { FEWEST_RUNS, generated, mutantSpec } from '../testing/campaigns.js';
import { soloValue, textbookWith } from './mistakes/textbook.js';

const textbook = textbookWith();
const diagnosisOf = async (spec, options = {}) =>
  (await generated(spec, { bail: true, ...options })).counterexamples[0].diagnosis;
const paying = (change) =>
  functionSpec((instance) => {
    const { winners, payments } = textbook(instance);
    return { winners, payments: payments.map((paid) => paid && change(paid, instance)) };
  });

test.each([
  ['strictly-below-budget', 'eligibility', /leave out agent 0.*needs the bid of exactly B/],
  ['rounds-values', 'star', /take agent \d for i\*, with V = [\d.]+, where agent \d has/],
  ['sorts-once', 'greedy', /takes agent \d+ at step \d+, where agent \d+ has the better ratio/],
  ['drops-last-prefix', 'greedy-threshold', /greedy run without her gives a threshold/],
  ['singer-formula', 'switch-threshold', /right until a payment is capped by the switch/],
  ['cache-without-budget', 'state', /depend on earlier requests/],
  ['payments-by-filtered-index', 'reply', /not to be in the order/],
])('%s, left out of the known mistakes, is placed in %s', async (name, stage, text) => {
  const diagnosis = await diagnosisOf(mutantSpec(name), { unknownMistake: name, seed: 2 });
  expect(diagnosis).toEqual({ stage, text: expect.stringMatching(text) });
  expect(diagnosis.text).not.toContain('exactly like');
});

test('a known mistake is named where it gives every reply', async () => {
  expect((await diagnosisOf(mutantSpec('whole-budget-rule'))).text).toContain(
    'exactly like an implementation that has B for B/2',
  );
});

test('a wrong constant is measured, though it first shows as a broken ratio', async () => {
  const doubled = textbookWith({ target: (run, star) => 24 * soloValue(run, star) });
  expect(await diagnosisOf(functionSpec(doubled))).toEqual({
    stage: 'switch',
    text: expect.stringContaining('as if C were 24'),
  });
});

test.each([
  ['float32', (paid) => Math.fround(paid), /is a float32/],
  ['cents', (paid) => Math.round(100 * paid) / 100, /2 decimals, as if in cents/],
  [
    'a bisection to δ',
    (paid, { delta, budget }) => (paid === budget ? paid : paid - (paid % delta)),
    /bisection to δ|decimals/,
  ],
])('rounding to %s is recognised', async (_, change, text) => {
  expect(await diagnosisOf(paying(change))).toEqual({ stage: 'rounding', text: expect.stringMatching(text) });
});

test('six digits break the budget, with conformance off too, and the tolerance that is advised passes', async () => {
  const spec = paying((paid) => round(paid, 6));
  const diagnosis = await diagnosisOf(spec, { only: ['budget-feasibility'] });
  expect(diagnosis).toEqual({
    stage: 'rounding',
    text: expect.stringMatching(/6 significant digits.*--tolerance 1e-5/),
  });
  expect((await generated(spec, { tolerance: 1e-5, runs: FEWEST_RUNS })).verdict).toBe('pass');
});

test('a warm start is not called a payment bug', async () => {
  const create = () => {
    let last = [];
    return (instance) => {
      const { winners, payments } = textbook(instance);
      const isWarm = last.length === payments.length;
      const warm = payments.map((paid, agent) => (isWarm && paid > 0 ? Math.min(paid, 0.9 * last[agent]) : paid));
      last = payments;
      return { winners, payments: warm };
    };
  };
  expect((await diagnosisOf({ kind: 'function', create }, { skip: ['determinism'] })).stage).toBe('state');
});

test('with conformance off, no stage of the algorithm is named', async () => {
  expect((await diagnosisOf(mutantSpec('pays-bid'), { skip: ['conformance'] })).stage).toBe('unknown');
});
