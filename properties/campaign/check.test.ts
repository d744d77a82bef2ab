import { describe, expect, test } from 'vitest';
import { assertMechanism, InconclusiveError, ViolationError } from '../api/assert.js';
import { best, textbookWith } from '../diagnosis/mistakes/textbook.js';
import { formatJson } from '../formats/json.js';
import { parseReport } from '../formats/report.js';
import { mutantNamed } from '../mutants/catalogue.js';
import { FEWEST_RUNS, generated, mutantSpec, REFERENCE } from '../testing/campaigns.js';
import { hunt } from './hunt.js';
import { mergeReports } from './merge.js';

const textbook = textbookWith();
const subject = (mechanism) => ({ kind: 'function', create: () => mechanism });
const statuses = ({ properties }) => Object.fromEntries(properties.map(({ name, status }) => [name, status]));
const failures = ({ counterexamples }) => counterexamples.map(({ property }) => property);

test('the reference passes, on the hard regimes too', async () => {
  const report = await generated(REFERENCE, { runs: 120, hard: true });
  expect(report).toMatchObject({ verdict: 'pass', instances: 120, lowerBound: { ratio: 2 } });
  expect(report.regimes.greedy).toBeGreaterThanOrEqual(60);
});

test('only --hard holds a careless logarithm against a subject', async () => {
  const careless = textbookWith({ gain: (_, set, agent) => Math.log(1 + set.leverage(agent)) });
  const verdict = async (hard) =>
    (await generated(subject(careless), { runs: 120, hard, bail: true, only: ['conformance'] })).verdict;
  expect([await verdict(false), await verdict(true)]).toEqual(['pass', 'fail']);
});

describe('a run is inconclusive, and says why,', () => {
  test('when it misses a quota', async () => {
    const report = await generated(REFERENCE, { runs: 5 });
    expect(report).toMatchObject({
      verdict: 'inconclusive',
      reasons: [expect.stringMatching(/Too few instances.*Raise --runs/)],
    });
    expect(Object.values(statuses(report))).not.toContain('pass');
  });

  test('when a property never applies', async () => {
    const report = await generated(
      subject(() => ({ winners: [] })),
      { runs: FEWEST_RUNS, only: ['delta-monotonicity'] },
    );
    expect(report).toMatchObject({
      verdict: 'inconclusive',
      reasons: ['These properties never applied: delta-monotonicity.'],
    });
  });

  test('when the subject gives no outcome and nobody is judging that', async () => {
    const report = await generated(mutantSpec('crashes-without-agents'), {
      runs: FEWEST_RUNS,
      only: ['normalization'],
    });
    expect(report).toMatchObject({
      verdict: 'inconclusive',
      reasons: [expect.stringMatching(/gave no outcome in 2 cases/)],
    });
  });

  test('when payments come and go', async () => {
    const fickle = (instance) => ({
      ...textbook(instance),
      ...(instance.costs.length > 20 && { payments: undefined }),
    });
    expect((await generated(subject(fickle), { runs: FEWEST_RUNS, only: ['normalization'] })).verdict).toBe(
      'inconclusive',
    );
  });
});

test('without payments, the payment properties are skipped', async () => {
  const report = await generated(
    subject((instance) => ({ winners: textbook(instance).winners })),
    { runs: FEWEST_RUNS },
  );
  expect(report.verdict).toBe('pass');
  expect(statuses(report)).toMatchObject({
    'budget-feasibility': 'skipped',
    'delta-truthfulness': 'skipped',
    conformance: 'pass',
  });
});

describe('another mechanism is held to its own claims', () => {
  // Truthful, and within n of the optimum.
  const onlyStar = textbookWith({ picksGreedy: () => false });
  const claiming = (mechanism, ratio, runs = 0, more = {}) =>
    generated(subject(mechanism), { skip: ['conformance'], ratio, runs, bail: true, ...more });

  test('and passes if they are true', async () => {
    expect((await claiming(onlyStar, 200, FEWEST_RUNS)).verdict).toBe('pass');
    expect(failures(await claiming(onlyStar, 20, FEWEST_RUNS))).toEqual(['approximation']);
  });

  test.each([1, 1.9, 1.999999999999])('the adversary refutes a ratio of %s', async (ratio) => {
    expect(failures(await claiming(textbook, ratio))).toEqual(['approximation']);
  });

  test('or shows the property that buying the optimum breaks', async () => {
    const optimal = ({ costs, budget }) => {
      const winners =
        costs.length === 2 && costs[0] + costs[1] <= budget
          ? [0, 1]
          : costs.length
            ? [best([...costs.keys()], (k) => -costs[k])]
            : [];
      return { winners, payments: costs.map((cost, agent) => (winners.includes(agent) ? cost : 0)) };
    };
    expect((await claiming(optimal, 1.5)).lowerBound.broken).toBe('threshold-payments');
    expect((await claiming(optimal, 1.5, 0, { only: ['approximation'] })).reasons.join()).toMatch(
      /No truthful mechanism/,
    );
  });
});

test('a fault after many calls is traced to its history', async () => {
  const create = () => {
    let calls = 0;
    return (instance) =>
      ++calls > 40 ? { winners: [], payments: instance.costs.map(() => 0) } : textbook(instance);
  };
  const [found] = (await generated({ kind: 'function', create }, { bail: true })).counterexamples;
  expect(found.property).toBe('determinism');
  expect(found.probes.length).toBeGreaterThan(40);
});

describe('shards', () => {
  const options = { runs: FEWEST_RUNS, shipped: true, only: ['answers', 'conformance', 'normalization'] };
  const shardsOf = async (spec, count, more = {}) => {
    const files = [];
    for (let index = count; index >= 1; index--) {
      const report = await generated(spec, { ...options, ...more, shard: { index, count } });
      files.push({ file: `${index}.json`, report: parseReport(formatJson(report)) });
    }
    return files;
  };

  test.each([
    ['pass', REFERENCE],
    ['fail', mutantSpec('at-most-d-winners')],
    ['fail', mutantSpec('rounds-values')],
  ])('merge into the report of a single run (%s)', async (verdict, spec) => {
    const merged = mergeReports(await shardsOf(spec, 3));
    expect(merged.verdict).toBe(verdict);
    expect(merged).toEqual(await generated(spec, options));
  });

  test('that are missing, repeated or from another campaign are refused', async () => {
    const [second, first] = await shardsOf(REFERENCE, 2, { runs: 2 });
    const [otherSeed] = await shardsOf(REFERENCE, 2, { runs: 2, seed: 2 });
    const [otherRatio] = await shardsOf(REFERENCE, 2, { runs: 2, ratio: 20 });
    expect(() => mergeReports([first])).toThrow('missing 2/2');
    expect(() => mergeReports([first, second, { ...second }])).toThrow('is shard 2, and so is');
    expect(() => mergeReports([first, otherSeed])).toThrow('its seed is 2');
    expect(() => mergeReports([otherRatio, first])).toThrow('its ratio is not set');
  });
});

test('assertMechanism rejects with typed errors, and shows the shrunk case', async () => {
  const error = await assertMechanism(mutantNamed('lone-star-half-budget').create(), { seed: 1 }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ViolationError);
  expect(error.message).toMatch(/individual-rationality[\s\S]*1 agent, B = 100/);
  await expect(assertMechanism(textbook, { runs: 1 })).rejects.toBeInstanceOf(InconclusiveError);
  await expect(assertMechanism(() => new Promise(() => {}), { timeout: 0.02 })).rejects.toThrow('gave no answer');
});

test('a function cannot spoil the instances by editing them', async () => {
  const vandal = (instance) => {
    const outcome = textbook(instance);
    instance.costs.fill(-1);
    instance.features[0]?.fill(9);
    return outcome;
  };
  expect(failures(await generated(subject(vandal), { runs: 10 }))).toEqual([]);
});

describe('hunt', () => {
  test.each([1, 2, 3])('climbs past a ratio of 12.9 on the reference (seed %i)', async (seed) => {
    const done = new AbortController();
    const onProgress = (_, ratio) => ratio > 12.9 && done.abort();
    const { best: ratio, verdict } = await hunt(REFERENCE, {
      target: 'ratio',
      seed,
      runs: 30_000,
      signal: done.signal,
      onProgress,
    });
    expect([ratio > 12.9, ratio < 12.9767, verdict]).toEqual([true, true, 'pass']);
  });

  test.each([
    ['spend', 'pays-own-limit', 1.2],
    ['gain', 'singer-formula', 0.01],
  ])('drives up the %s of %s, and not that of the reference', async (target, name, least) => {
    const found = await hunt(mutantSpec(name), { target, seed: 1, runs: 250 });
    expect([found.verdict, found.best > least]).toEqual(['fail', true]);
    expect(await hunt(REFERENCE, { target, seed: 1, runs: 100 })).toMatchObject({
      verdict: 'pass',
      best: target === 'gain' ? 0 : expect.closeTo(1),
    });
  });
});
