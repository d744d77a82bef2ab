import { createHash } from 'node:crypto';
import { InputError } from '../../src/errors.js';
import { DEFAULT_DELTA, DEFAULT_EPSILON, type Instance } from '../../src/model/instance.js';
import { wholeNumber } from '../../src/model/numbers.js';
import type { Numeric } from '../../src/numeric/decimal.js';
import { loadCases, loadCorpus, type SavedCase } from '../formats/corpus.js';
import { SHIPPED_COUNTEREXAMPLES } from '../formats/package-files.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import type { Campaign, Shard } from '../formats/report.js';
import type { Notify } from '../formats/text.js';
import { type Claims, claimsOf, hasConformance, namesOf } from '../laws/claims.js';
import { searchesFor } from '../search/search.js';
import type { Setting } from '../settings/setting.js';
import { type CheckOptions, DEFAULT_RUNS, DEFAULT_RUNS_AROUND, maxAgentsOf, secondsOf, seedOf } from './options.js';
import { Scope } from './scope.js';

/** Counted like a regime: the searches that ran. */
export const SEARCHES = 'searches';

/** All that a thread needs to run its part of a campaign. */
export interface Plan {
  readonly seed: number;
  readonly campaign: Campaign & Claims & { readonly regimes: string[] };
  /** The number of regimes with a quota. The opening is two rounds of them. */
  readonly round: number;
  readonly around?: PlainInstance;
  readonly corpus: readonly SavedCase[];
  readonly shipped: readonly SavedCase[];
  readonly shard?: Shard;
  readonly jobs: number;
  readonly timeout?: number;
  /** Seconds for the whole campaign, and when they began by `Date.now`, which all threads share. */
  readonly time?: number;
  readonly began: number;
  readonly unknownMistake?: string;
}

export interface PlanOptions extends CheckOptions, Partial<Pick<Plan, 'jobs' | 'shard' | 'unknownMistake'>> {
  /** Hears of trouble that does not end the run. */
  readonly notify?: Notify;
}

/** The user's market as a subject receives it, in float64. */
function plainOf(instance: Instance, setting: Setting): PlainInstance {
  setting.marketOf(instance);
  const { budget, costs, features, delta = DEFAULT_DELTA, epsilon = DEFAULT_EPSILON } = instance;
  if (costs.length === 0) throw new InputError('around', 'has no agents');
  const float = (number: Numeric): number => Number(number) + 0;
  return {
    budget: float(budget),
    costs: costs.map(float),
    features: features.map((row) => row.map(float)),
    delta: float(delta),
    epsilon: float(epsilon),
  };
}

/** The saved cases that mean the same in this campaign. A randomized subject gets a seed with those that have none. */
function casesFor({ value, randomized }: Campaign, cases: readonly SavedCase[]): SavedCase[] {
  const seeded = (instance: PlainInstance, seed: number): PlainInstance =>
    randomized ? { seed, ...instance } : instance;
  return cases
    .filter(({ counterexample: { claims } }) => claims.value === value && (randomized || !claims.randomized))
    .map(({ file, counterexample }, k) => ({
      file,
      counterexample: {
        ...counterexample,
        instance: seeded(counterexample.instance, k),
        probes: counterexample.probes.map((probe) => ({ ...probe, instance: seeded(probe.instance, k) })),
      },
    }));
}

export async function planOf(options: PlanOptions): Promise<Plan> {
  const claims = claimsOf(options);
  const around = options.around && plainOf(options.around, claims.setting);
  const {
    runs = around ? DEFAULT_RUNS_AROUND : DEFAULT_RUNS,
    hard = false,
    bail = false,
    jobs = 1,
    shard,
  } = options;
  const open: Campaign & Claims = {
    ...claims,
    runs: wholeNumber('runs', runs, 0, 1e12),
    hard,
    bail,
    shipped: (options.shipped ?? true) && around === undefined,
  };
  const skipRegimes =
    options.skipRegimes && namesOf('skipRegimes', options.skipRegimes, new Scope(open, around).names);
  const campaign = {
    ...open,
    maxAgents: maxAgentsOf(options),
    skipRegimes: skipRegimes?.length ? skipRegimes : undefined,
    around: around && createHash('sha256').update(JSON.stringify(around)).digest('hex').slice(0, 16),
  };
  const regimes = new Scope(campaign, around).required.map(({ name }) => name);
  if (regimes.length === 0) throw new InputError('maxAgents and skipRegimes', 'leave no instance to send');
  const searches = !hasConformance(claims) && around === undefined && searchesFor(claims).length > 0;

  const saved = options.corpus === undefined ? [] : await loadCorpus(options.corpus);
  const corpus = casesFor(campaign, saved);
  if (corpus.length < saved.length)
    options.notify?.(
      `${saved.length - corpus.length} of the cases in ${options.corpus} are for another --value or for --randomized, and are not replayed`,
    );
  return {
    seed: seedOf(options),
    campaign: { ...campaign, regimes: searches ? [...regimes, SEARCHES] : regimes },
    round: regimes.length,
    around,
    shard,
    jobs: wholeNumber('jobs', jobs, 1, 64),
    timeout: secondsOf('timeout', options.timeout),
    corpus,
    shipped: campaign.shipped ? casesFor(campaign, await loadCases(SHIPPED_COUNTEREXAMPLES)) : [],
    time: secondsOf('time', options.time),
    began: Date.now(),
    unknownMistake: options.unknownMistake,
  };
}

/** The campaign as data, for a report or another thread. */
export function savedCampaign({ campaign }: Plan): Campaign & { readonly regimes: string[] } {
  const { setting: _, ...saved } = campaign;
  return saved;
}
