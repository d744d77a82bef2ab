import { type PlainInstance, round, scaled, withAgents } from '../formats/plain-instance.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Campaign } from '../formats/report.js';
import type { Dice } from '../generators/dice.js';
import { lawsNamed } from '../laws/catalogue.js';
import type { Evidence } from '../laws/evidence.js';
import type { Claims, Judgement } from '../laws/law.js';
import { chooseAgents, probeBids } from './bid-probes.js';
import type { Prober, Question } from './prober.js';

/** The properties to judge by, and the claims that they test. */
export type Standard = Claims & Pick<Campaign, 'properties'>;

export interface ProbePlan {
  readonly dice: Dice;
  /** Asked first, in place of the base instance alone. */
  readonly script?: readonly Question[];
  /** The agent whose bids to try thoroughly, in place of a few chosen ones. */
  readonly agent?: number;
  /** Asks the last few probes again of a fresh subject, which shows a cache that never expires. */
  readonly secondOpinion?: boolean;
  /** Times to ask the base instance again. Default 1. */
  readonly repeats?: number;
}

/** Asks an instance, and then the variations of it that the properties need. */
export async function probeCase(prober: Prober, standard: Standard, plan: ProbePlan): Promise<void> {
  const { evidence } = prober;
  const { instance } = evidence;
  const { dice, script = [], repeats = 1 } = plan;
  const needs = new Set(lawsNamed(standard.properties).map(({ probing }) => probing));
  await prober.askAll(script);
  const base = evidence.base ?? (await prober.ask({ instance }));
  if (base === undefined) return;

  const size = instance.costs.length;
  if (needs.has('bids') && plan.agent !== undefined)
    await probeBids(prober, plan.agent, standard.tolerance, 6, dice);
  else if (needs.has('bids')) {
    // Probes are cheap on a small market, and they are all there is where conformance is off.
    const effort = standard.properties.includes('conformance') ? 1 : 2;
    const [agents, extras] = size <= 8 ? [3, 4 * effort] : size <= 40 ? [2 * effort, 2 * effort] : [1, 0];
    for (const agent of chooseAgents(base, agents, dice))
      await probeBids(prober, agent, standard.tolerance, extras, dice);
  }
  if (needs.has('repeats') && size <= 60) {
    const changed = size === 0 ? [] : siblings(instance, dice);
    const asked = plan.secondOpinion ? changed : dice.shuffle(changed).slice(0, 1);
    await prober.askAll(asked.map((other) => ({ instance: other })));
    await prober.askAll(new Array(repeats).fill({ instance }));
    const latest = plan.secondOpinion ? evidence.observations.slice(-6, -1).reverse() : [];
    await prober.askAll(latest.map((seen, k) => ({ instance: seen.instance, fresh: k === 0 })));
  }
}

/**
 * The instance with one thing changed: what a cache with too short a key would take for the same one. The odd
 * budget is last, so that a second opinion starts on it, and a subject that keeps its first budget shows.
 */
function siblings(instance: PlainInstance, dice: Dice): PlainInstance[] {
  const { budget, costs, features } = instance;
  const agent = dice.integer(0, costs.length - 1);
  return [
    { ...instance, features: features.with(agent, scaled(features[agent], 0.75)) },
    { ...instance, costs: dice.shuffle(costs) },
    withAgents(instance, dice.shuffle([...costs.keys()])),
    { ...instance, budget: round(budget * dice.pick([0.7, 1.5]), 12) },
  ];
}

export function judge(evidence: Evidence, standard: Standard): Map<PropertyName, Judgement> {
  return new Map(lawsNamed(standard.properties).map((law) => [law.name, law.judge(evidence, standard)]));
}
