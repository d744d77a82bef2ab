// Prints the speed tables of docs/figures.md. Arguments pick sections by name.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import baseline, { greedyOutcome } from '../../docs/examples/float64.js';
import { findOptimum, runMechanism } from '../../src/index.js';
import { newtonSteps } from '../../src/relaxation/newton.js';
import { PaperRelaxation } from '../../src/relaxation/paper.js';
import { Relaxation } from '../../src/relaxation/relaxation.js';
import { Market } from '../../src/value/market.js';
import { DEFAULT_TOLERANCE } from '../campaign/options.js';
import { builtScript } from '../formats/package-files.js';
import { listOf, type PlainInstance, round, scaled, sum, withLength } from '../formats/plain-instance.js';
import { atLevel } from '../generators/aim.js';
import { instances } from '../generators/catalogue.js';
import { Profile } from '../generators/profile.js';
import { referenceOutcome } from '../subjects/reference.js';
import { denseMarket, toCsv, withWinners } from './markets.js';
import { figure, median, printTable, race, runNode, secondsOf } from './measure.js';

const CLI: string = builtScript('cli/main.js');
const BASELINE: string = fileURLToPath(new URL('baseline.bench.js', import.meta.url));
const folder: string = mkdtempSync(join(tmpdir(), 'edp-bench-'));
const HEADER: readonly string[] = ['Work', 'Measured', 'Ratio', 'Target'];

function save(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function campaign(): void {
  const sample = fc
    .sample(instances(), { seed: 1, numRuns: 600 })
    .filter((instance) => instance.costs.length <= 40 && new Profile(instance).isGreedy);
  const reference = (fastPath: boolean) => (instance: PlainInstance) =>
    referenceOutcome(instance, { tolerance: DEFAULT_TOLERANCE, fastPath });
  const [ours, theirs, bare] = race(9, [
    () => sample.map(reference(true)),
    () => sample.map(baseline),
    () => sample.map(greedyOutcome),
  ]);
  const perInstance = median(
    sample
      .map((instance) => race(5, [() => reference(true)(instance), () => baseline(instance)]))
      .map(([a, b]) => a / b),
  );
  // The slow path would take minutes on them all.
  const tenth = sample.filter((_, k) => k % 10 === 0);
  const slow = secondsOf(() => tenth.map(reference(false)));
  const [fast] = race(9, [() => tenth.map(reference(true))]);
  const each = (seconds: number): string => `${figure((1000 * seconds) / sample.length)} ms`;
  printTable(HEADER, [
    [
      `${sample.length} greedy instances of 13 to 40 agents`,
      `${each(ours)} each; baseline ${each(theirs)}`,
      `${figure(ours / theirs)}× its time (median instance ${figure(perInstance)}×)`,
      'at most 2×',
    ],
    [
      'the same, against a baseline that skips the switch',
      `${each(bare)} each`,
      `${figure(ours / bare)}× its time`,
      'none',
    ],
    [
      'a tenth of them, float64 path off',
      `${each((slow * sample.length) / tenth.length)} each`,
      `${figure(slow / fast)}× slower`,
      'at least 100×',
    ],
  ]);
}

/** Times `run` on files, each in a process of its own. */
function timeRuns(
  commands: readonly string[][],
): { seconds: number; megabytes: number; result: Record<string, number[]> }[] {
  const outputs: ReturnType<typeof runNode>[] = [];
  const times = race(
    3,
    commands.map((args, k) => () => outputs.splice(k, 1, runNode(args))),
  );
  return times.map((seconds, k) => ({
    seconds,
    megabytes: outputs[k].megabytes,
    result: JSON.parse(outputs[k].stdout),
  }));
}

function large(): void {
  const markets = [10_000, 100_000].map((agents) => withWinners(denseMarket(agents, 20), 80));
  const json = markets.map((market, k) => save(`${k}.json`, JSON.stringify(market)));
  const csv = markets.map((market, k) => [save(`${k}.csv`, toCsv(market)), '--budget', String(market.budget)]);
  const run = (args: readonly string[]): string[] => [CLI, 'run', '--json', ...args];
  const [plain, ...runs] = timeRuns([
    [BASELINE, json[0]],
    run([json[0]]),
    run([json[1]]),
    run(csv[0]),
    run(csv[1]),
  ]);
  if (String(plain.result.winners.toSorted((a, b) => a - b)) !== String(runs[0].result.winners))
    throw new Error('the baseline disagrees');
  const cost = ({ seconds, megabytes }: typeof plain): string => `${figure(seconds)} s, ${figure(megabytes)} MB`;
  printTable(
    HEADER,
    ['JSON', 'CSV'].flatMap((format, k) => {
      const [small, big] = runs.slice(2 * k);
      return [
        [
          `10,000 agents, ${small.result.winners.length} winners, ${format}`,
          `${cost(small)}; baseline ${cost(plain)}`,
          `${figure(small.seconds / plain.seconds)}× its time`,
          'at most 1×; under 500 MB',
        ],
        [
          `100,000 agents, ${big.result.winners.length} winners, ${format}`,
          cost(big),
          `${figure(big.seconds / small.seconds)}× the time, ${figure(big.megabytes / small.megabytes)}× the memory`,
          'at most 15×, 10×',
        ],
      ];
    }),
  );
}

function capped(): void {
  const drawn = denseMarket(2000, 20);
  // With bids from 1 to 100, the switch lies at a budget that most agents exceed.
  const market = { ...drawn, costs: drawn.costs.map((cost) => round(10 + cost / 10, 5)) };
  // Beside a far longer i*, it takes dozens of winners to reach the switch.
  const features = market.features.map((row, agent) => (agent === 0 ? withLength(row, 1, 6) : scaled(row, 0.3)));
  printTable(HEADER, [market, { ...market, features }].flatMap(cappedRows));
}

function cappedRows(market: PlainInstance): string[][] {
  const [near, far] = [1.00002, 1.5].map((level) => ({
    ...market,
    budget: round(atLevel(market, level, 1e-5).budget, 8),
  }));
  const [nearRun, farRun] = timeRuns(
    [near, far].map((instance, k) => [CLI, 'run', '--json', save(`capped-${k}.json`, JSON.stringify(instance))]),
  );
  const { winners, cappedBySwitch } = nearRun.result;
  if (cappedBySwitch.length === 0) throw new Error('no payment is capped');
  const row = (work: string, [nearTime, farTime]: number[]): string[] => [
    work,
    `${figure(1000 * nearTime)} ms; far from it (${farRun.result.winners.length} winners) ${figure(1000 * farTime)} ms`,
    `${figure(nearTime / farTime)}× the time`,
    'at most 10×',
  ];
  const inProcess = race(
    5,
    [near, far].map((instance) => () => runMechanism(instance)),
  );
  return [
    row(`2,000 agents, ${cappedBySwitch.length} of ${winners.length} payments capped: \`run\``, [
      nearRun.seconds,
      farRun.seconds,
    ]),
    row('the same, `runMechanism` alone, warmed up', inProcess),
  ];
}

function jobs(): void {
  const reports: string[] = [];
  const check = (count: number) => () =>
    reports.push(
      runNode([CLI, 'check', '--json', '--seed=1', '--runs=8000', `--jobs=${count}`, `--corpus=${folder}/none`])
        .stdout,
    );
  const [one, two] = race(1, [check(1), check(2)]);
  const sameness = reports[0] === reports[1] ? 'same report' : 'DIFFERENT REPORTS';
  printTable(HEADER, [
    [
      '`check --runs 8000`, `--jobs 2`',
      `${figure(two)} s; one job ${figure(one)} s; ${sameness}`,
      `${figure(one / two)}× faster`,
      'at least 1.6×',
    ],
  ]);
}

function newton(): void {
  const market = Market.of({ ...denseMarket(14, 4), budget: 200, delta: 1, epsilon: 1 });
  const stepsOf = (work: () => unknown): number => {
    const before = newtonSteps.count;
    work();
    return newtonSteps.count - before;
  };
  const slow = Market.of(market.instance, { fastPath: false });
  const rows = [10, 20, 50, 100, 200, 500].map((digits) => [
    digits,
    Math.log2(digits).toFixed(1),
    stepsOf(() => new Relaxation(slow, slow.eligible).enclose(digits)),
    stepsOf(() => new PaperRelaxation(market, market.eligible).enclose(digits)),
  ]);
  printTable(['Digits', 'log₂(digits)', 'Steps, `exact`', 'Steps, `paper`'], rows);

  const paper = { ...denseMarket(200, 10), budget: 2000 };
  const began = performance.now();
  const { winners, explanation } = runMechanism(paper, { relaxation: 'paper', explain: true });
  console.log(
    `paper, 200 agents, d = 10: ε′ = ${explanation?.switch?.paper?.accuracy}, ${winners.length} winners, ${figure((performance.now() - began) / 1000)} s\n`,
  );
}

function optimum(): void {
  const families: Record<string, (market: PlainInstance) => PlainInstance> = {
    'varied bids and lengths': (market) => market,
    'equal bids': (market) => ({ ...market, costs: market.costs.map(() => 1) }),
    'equal lengths': (market) => ({ ...market, features: market.features.map((row) => withLength(row, 1, 6)) }),
    'equal bids and lengths': (market) => families['equal bids'](families['equal lengths'](market)),
  };
  const rows = Object.entries(families).map(([name, shape]) => {
    const results = listOf(8, (k) => {
      const market = shape(denseMarket(40, [3, 8, 20, 40][k >> 1], k));
      const began = performance.now();
      const { optimal } = findOptimum(
        { ...market, budget: round(sum(market.costs) * (k % 2 ? 0.45 : 0.2), 6) },
        { timeLimit: 10 },
      );
      return { optimal, seconds: (performance.now() - began) / 1000 };
    });
    const times = results.map(({ seconds }) => seconds);
    return [
      name,
      `${results.filter(({ optimal }) => optimal).length} of 8`,
      `${figure(median(times))} s`,
      `${figure(Math.max(...times))} s`,
    ];
  });
  printTable(['40 agents', 'Proved within 10 s', 'Median', 'Slowest'], rows);
}

const SECTIONS: Record<string, () => void> = { campaign, large, capped, jobs, newton, optimum };

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
try {
  for (const [name, section] of Object.entries(SECTIONS))
    if (process.argv.length === 2 || process.argv.includes(name)) section();
} finally {
  rmSync(folder, { recursive: true });
}
