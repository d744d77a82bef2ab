import { createHash } from 'node:crypto';
import { InputError } from '../../src/errors.js';
import type { Instance } from '../../src/model/instance.js';
import { wholeNumber } from '../../src/model/numbers.js';
import { describeMissing, missingCode } from '../config/missing-code.js';
import { loadCases, loadCorpus, type SavedCase } from '../formats/corpus.js';
import { SHIPPED_COUNTEREXAMPLES } from '../formats/package-files.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import type { Campaign, Shard } from '../formats/report.js';
import type { Notify } from '../formats/text.js';
import { type Claims, claimsOf, hasConformance, namesOf, withinDomain } from '../laws/claims.js';
import { adversaryInstances } from '../probing/adversary.js';
import { searchesFor } from '../search/search.js';
import type { OtherSpec } from '../subjects/paired.js';
import { type AgainstOptions, kindOfOther, otherOf } from './against.js';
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
  /** What the subject is compared with. */
  readonly other?: OtherSpec;
  readonly corpus: readonly SavedCase[];
  readonly shipped: readonly SavedCase[];
  readonly shard?: Shard;
  readonly jobs: number;
  readonly timeout?: number;
  /** Seconds for the whole campaign, and when they began by `Date.now`, which all threads share. */
  readonly time?: number;
  readonly began: number;
  /** The file that holds the user's functions, which another thread loads anew. */
  readonly config?: string;
  readonly unknownMistake?: string;
}

export interface PlanOptions
  extends CheckOptions,
    AgainstOptions,
    Partial<Pick<Plan, 'jobs' | 'shard' | 'config' | 'unknownMistake'>> {
  /** Hears of trouble that does not end the run. */
  readonly notify?: Notify;
}

/** The user's market as a subject receives it, in float64. */
function aroundOf(instance: Instance, claims: Claims): PlainInstance {
  if (instance.costs?.length === 0) throw new InputError('around', 'has no agents');
  return withinDomain('around', instance, claims);
}

/** The saved cases that mean the same in this campaign. A randomized subject gets a seed with those that have none. */
function casesFor({ value, randomized, domain, code }: Claims, cases: readonly SavedCase[]): SavedCase[] {
  const seeded = (instance: PlainInstance, seed: number): PlainInstance =>
    randomized ? { seed, ...instance } : instance;
  return cases
    .filter(({ counterexample: { claims } }) => claims.value === value && (randomized || !claims.randomized))
    .filter(({ counterexample: { claims } }) => missingCode(claims, code).length === 0)
    .map(({ file, counterexample }, k) => ({
      file,
      counterexample: {
        ...counterexample,
        instance: seeded(counterexample.instance, k),
        probes: counterexample.probes.map((probe) => ({ ...probe, instance: seeded(probe.instance, k) })),
      },
    }))
    .filter(({ counterexample: { probes } }) => probes.every(({ instance }) => domain.admits(instance)));
}

export async function planOf(options: PlanOptions): Promise<Plan> {
  const named = await otherOf(options);
  const claims = claimsOf(options, undefined, kindOfOther(named));
  const other = claims.against && named;
  const around = options.around && aroundOf(options.around, claims);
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
  if (claims.domain.leastAgents > (campaign.maxAgents ?? Infinity))
    throw new InputError('minAgents', `is ${claims.minAgents}, which is above maxAgents`);
  const scope = new Scope(campaign, around);
  const regimes = scope.required.map(({ name }) => name);
  if (regimes.length === 0) throw new InputError('the limits on instances', 'leave no instance to send');
  const hasDomain = claims.domain.isLimited || scope.assumed !== undefined;
  const maySendAdversary = adversaryInstances(claims).every(
    (instance) => claims.domain.admits(instance) && scope.admits(instance),
  );
  const searches = !hasConformance(claims) && around === undefined && searchesFor(claims).length > 0;

  const saved = options.corpus === undefined ? [] : await loadCorpus(options.corpus);
  const corpus = casesFor(campaign, saved);
  const orphans = saved.filter(({ counterexample }) => missingCode(counterexample.claims, claims.code).length > 0);
  for (const { file, counterexample } of orphans)
    options.notify?.(
      `${file} is not replayed: it ${describeMissing(missingCode(counterexample.claims, claims.code), options.config)}`,
    );
  const foreign = saved.length - corpus.length - orphans.length;
  if (foreign > 0)
    options.notify?.(
      `${foreign} of the cases in ${options.corpus} are for another --value or domain, or for --randomized, and are not replayed`,
    );
  const warnings = [...(claims.setting.warnings ?? [])];
  for (const warning of warnings) options.notify?.(warning);
  return {
    seed: seedOf(options),
    campaign: {
      ...campaign,
      regimes: searches ? [...regimes, SEARCHES] : regimes,
      ruledOut: hasDomain && scope.ruledOut.length > 0 ? [...scope.ruledOut] : undefined,
      assumed: scope.assumed,
      adversary: maySendAdversary && claims.setting.equalPair ? undefined : false,
      warnings: warnings.length > 0 ? warnings : undefined,
    },
    round: regimes.length,
    around,
    other,
    shard,
    jobs: wholeNumber('jobs', jobs, 1, 64),
    timeout: secondsOf('timeout', options.timeout),
    corpus,
    shipped: campaign.shipped ? casesFor(campaign, await loadCases(SHIPPED_COUNTEREXAMPLES)) : [],
    time: secondsOf('time', options.time),
    began: Date.now(),
    config: options.config,
    unknownMistake: options.unknownMistake,
  };
}

/** The campaign as data, for a report or another thread. */
export function savedCampaign({ campaign }: Plan): Campaign & { readonly regimes: string[] } {
  const { setting: _setting, domain: _domain, code: _code, ...saved } = campaign;
  return saved;
}
