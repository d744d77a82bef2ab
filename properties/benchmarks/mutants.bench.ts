// Prints the tables of docs/figures.md on bugs caught and false alarms. It fails if one is missed or raised.
import baseline from '../../docs/examples/float64.js';
import { runCampaign } from '../campaign/check.js';
import { DEFAULT_RUNS } from '../campaign/options.js';
import { listOf } from '../formats/plain-instance.js';
import { MUTANTS } from '../mutants/catalogue.js';
import type { Mutant } from '../mutants/mutant.js';
import { VARIANTS } from '../mutants/variants.js';
import { figure, median, printTable } from './measure.js';
import { uniformBaseline } from './uniform.js';

interface Catch {
  readonly property: string;
  readonly instances: number;
  /** Shrinking included. */
  readonly seconds: number;
  readonly agents: number;
}

async function catchOnce({ create }: Mutant, seed: number): Promise<Catch[]> {
  const began = performance.now();
  const { counterexamples } = await runCampaign({ kind: 'function', create }, { seed, bail: true, shipped: false });
  const seconds = (performance.now() - began) / 1000;
  return counterexamples.map(({ property, foundAt, instance }) => ({
    property,
    instances: foundAt,
    seconds,
    agents: instance.costs.length,
  }));
}

async function mutants(): Promise<void> {
  const seeds = listOf(10, (k) => k + 1);
  const all: (Catch & { needsGreedy: boolean })[] = [];
  const rows: (string | number)[][] = [];
  let caughtByUniform = 0;
  for (const mutant of MUTANTS) {
    console.error(`catching ${mutant.name}`);
    const catches: Catch[] = [];
    for (const seed of seeds) catches.push(...(await catchOnce(mutant, seed)));
    const uniform = await uniformBaseline(mutant, 1, DEFAULT_RUNS);
    if (uniform !== undefined) caughtByUniform++;
    if (catches.length < seeds.length) process.exitCode = 1;
    all.push(...catches.map((found) => ({ ...found, needsGreedy: mutant.needsGreedy })));
    const spread = (key: 'instances' | 'seconds' | 'agents'): string => {
      const values = catches.map((found) => found[key]);
      const shown = key === 'seconds' ? (value: number) => value.toFixed(2) : String;
      return `${shown(median(values))} / ${shown(Math.max(...values))}`;
    };
    const votes = (name: string): number => catches.filter(({ property }) => property === name).length;
    const [property] = catches.map((found) => found.property).sort((a, b) => votes(b) - votes(a));
    rows.push([
      mutant.name,
      catches.length,
      property,
      spread('instances'),
      spread('seconds'),
      spread('agents'),
      uniform ?? 'missed',
    ]);
  }
  printTable(
    ['Mutant', 'Seeds of 10', 'Usual property', 'Instances', 'Seconds', 'Agents', 'Uniform: instances'],
    rows,
  );
  const seconds = all.map((found) => found.seconds);
  const size = (needsGreedy: boolean): number =>
    median(all.filter((found) => found.needsGreedy === needsGreedy).map(({ agents }) => agents));
  console.log(
    `Caught ${all.length} of ${MUTANTS.length * seeds.length}; the uniform baseline caught ${caughtByUniform} of ${MUTANTS.length} mutants.`,
  );
  console.log(`Seconds: median ${figure(median(seconds))}, most ${figure(Math.max(...seconds))}.`);
  console.log(`Median agents: ${size(true)} for faults of the greedy branch, ${size(false)} for the others.\n`);
}

async function variants(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [name, mechanism] of Object.entries({ ...VARIANTS, 'float64 example': baseline })) {
    console.error(`checking ${name}`);
    let passes = 0;
    for (let seed = 1; seed <= 20; seed++) {
      const { verdict } = await runCampaign({ kind: 'function', create: () => mechanism }, { seed, bail: true });
      if (verdict === 'pass') passes++;
      else console.error(`${name}, seed ${seed}: ${verdict}`);
    }
    if (passes < 20) process.exitCode = 1;
    rows.push([name, passes]);
  }
  printTable(['Correct variant', 'Seeds passed of 20'], rows);
}

for (const [name, section] of Object.entries({ mutants, variants })) {
  if (process.argv.length === 2 || process.argv.includes(name)) await section();
}
