import fc from 'fast-check';
import type { PlainInstance } from '../formats/plain-instance.js';
import type { Campaign } from '../formats/report.js';
import { allRegimes, paperRegimes, roundOf } from '../generators/catalogue.js';
import { Dice, deriveSeed } from '../generators/dice.js';
import { mixOf } from '../generators/mix.js';
import { construct, leastAgents, profileOf, type Regime } from '../generators/regime.js';
import { regimesAround } from '../generators/regimes/around.js';
import { generalRegimes } from '../generators/regimes/general.js';
import { type Claims, hasConformance, mayFollowPaper } from '../laws/claims.js';

/** What may not be sent. */
export type Narrowing = Pick<Campaign, 'maxAgents' | 'skipRegimes'>;

const DRAWS = 8;

/** The instances of one campaign: which regimes they come from, in what order, and which may be sent. */
export class Scope {
  /** Those that have a quota, in the order in which the campaign first meets them. */
  readonly required: readonly Regime[];
  /** One round of the rest of the campaign. */
  readonly round: readonly Regime[];
  private readonly known: readonly Regime[];
  private skipped: readonly Regime[] = [];
  mostAgents = Infinity;

  constructor(
    private readonly campaign: Campaign & Claims,
    around?: PlainInstance,
  ) {
    const { setting, hard } = campaign;
    const own = around && regimesAround(around, setting, mayFollowPaper(campaign));
    const general = generalRegimes(setting);
    this.known = [...(own ?? []), ...(hasConformance(campaign) ? [] : general), ...allRegimes(setting)];
    this.narrow(campaign);
    const possible = (regimes: readonly Regime[]): Regime[] => regimes.filter((regime) => this.isPossible(regime));
    this.required = possible(own ?? (hasConformance(campaign) ? paperRegimes(hard) : general));
    // Even with conformance off, the subject may be a copy of the paper's mechanism.
    const aimed =
      own || hasConformance(campaign) || !mayFollowPaper(campaign) ? [] : roundOf(possible(paperRegimes(hard)));
    const round = roundOf(this.required);
    const spacing = Math.max(1, Math.round(aimed.length / round.length));
    this.round = [
      ...round.flatMap((regime, k) => [...aimed.slice(k * spacing, (k + 1) * spacing), regime]),
      ...aimed.slice(round.length * spacing),
    ];
  }

  get names(): string[] {
    return [...new Set(this.known.map(({ name }) => name))];
  }

  /** From now on, these are not sent either. The order of the campaign stays as it is. */
  narrow({ maxAgents = Infinity, skipRegimes = [] }: Narrowing): void {
    this.mostAgents = Math.min(this.mostAgents, maxAgents);
    this.skipped = [
      ...this.skipped,
      ...skipRegimes.flatMap((name) => this.known.find((regime) => regime.name === name) ?? []),
    ];
  }

  admits(instance: PlainInstance): boolean {
    if (instance.costs.length > this.mostAgents) return false;
    if (this.skipped.length === 0) return true;
    const profile = profileOf(instance, this.campaign.setting);
    return !this.skipped.some((regime) => regime.holds(profile));
  }

  regimeAt(index: number): Regime {
    const { required, round } = this;
    return index < 2 * required.length
      ? required[index % required.length]
      : round[(index - 2 * required.length) % round.length];
  }

  /** Nothing if every draw is out of scope. */
  draw(regime: Regime, seed: number): PlainInstance | undefined {
    const arbitrary = mixOf([regime], { ...this.campaign, mostAgents: this.mostAgents });
    for (let draw = 0; draw < DRAWS && !this.isSkipped(regime); draw++) {
      const [instance] = fc.sample(arbitrary, { seed: deriveSeed(seed, draw), numRuns: 1, examples: [], path: '' });
      if (this.admits(instance)) return instance;
    }
    return undefined;
  }

  private isSkipped(regime: Regime): boolean {
    return leastAgents(regime) > this.mostAgents || this.skipped.some(({ name }) => name === regime.name);
  }

  /** Narrowing takes some regimes with it: one whose instances all have a zero bid cannot do without `zero-bid`. */
  private isPossible(regime: Regime): boolean {
    if (this.isSkipped(regime)) return false;
    if (this.skipped.length === 0 && this.mostAgents === Infinity && this.campaign.around === undefined)
      return true;
    const dice = Dice.seeded('possible');
    let hits = 0;
    for (let draw = 0; draw < DRAWS && hits < 2; draw++) {
      const instance = construct(regime, dice, this.mostAgents);
      if (this.admits(instance) && regime.holds(profileOf(instance, regime.setting))) hits++;
      else if (hits === 0 && draw >= 2) break;
    }
    return hits === 2;
  }
}

export function describeNarrowing({ maxAgents, skipRegimes }: Narrowing): string[] {
  return [
    ...(maxAgents === undefined ? [] : [`no market of more than ${maxAgents} agents`]),
    ...(skipRegimes === undefined
      ? []
      : [`no instance in the regime${skipRegimes.length > 1 ? 's' : ''} ${skipRegimes.join(', ')}`]),
  ];
}
