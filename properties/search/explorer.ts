import type { PlainInstance } from '../formats/plain-instance.js';
import { anyMarket, closeRace } from '../generators/any-market.js';
import type { Dice } from '../generators/dice.js';
import type { Evidence, Observation } from '../laws/evidence.js';
import type { Prober } from '../probing/prober.js';
import type { Session } from '../probing/session.js';
import type { Domain } from '../settings/domain.js';
import type { Setting } from '../settings/setting.js';
import type { Subject } from '../subjects/source.js';
import { isFatal } from '../subjects/subject.js';

/** An error tells a search nothing, so a subject that gives many is soon left alone. */
const EFFORT_OF_ERROR = 10;

export interface Limits {
  /** In queries. */
  readonly effort: number;
  readonly mostAgents: number;
  /** Keeps to markets in which agents overlap and nearly tie. */
  readonly isCloseRace?: boolean;
  /** Where half of the random markets come from, if the caller knows better ones. */
  readonly start?: (dice: Dice) => PlainInstance;
  /** Ends the search early. */
  readonly isOver: () => boolean;
}

/** A search's access to the subject. It depends on the dice and the replies, and on nothing else. */
export class Explorer {
  readonly geometry: Setting;
  spent = 0;
  /** An instance counts once, however many bids are tried on it. */
  instances = 0;
  private isLost = false;

  constructor(
    readonly session: Session,
    private readonly subject: Subject,
    readonly dice: Dice,
    readonly limits: Limits,
  ) {
    this.geometry = session.claims.setting;
  }

  get isStopped(): boolean {
    return this.isLost || this.limits.isOver();
  }

  get isSpent(): boolean {
    return this.spent >= this.limits.effort || this.isStopped;
  }

  randomMarket(): PlainInstance {
    const { dice, limits, session } = this;
    const { domain, randomized } = session.claims;
    if (limits.start !== undefined && dice.chance(0.5)) return domain.construct(limits.start(dice), dice);
    const draw = dice.chance(limits.isCloseRace ? 0.8 : 0.1) ? closeRace : anyMarket;
    const least = Math.min(Math.max(2, domain.leastAgents, domain.crowd / 2), limits.mostAgents);
    const market = domain.construct(
      draw(dice, this.geometry, dice.integer(Math.floor(least), limits.mostAgents)),
      dice,
    );
    return randomized ? { ...market, seed: dice.seed() } : market;
  }

  async probe(instance: PlainInstance, questions: (prober: Prober) => Promise<unknown>): Promise<Evidence> {
    const evidence = await this.session.probe(
      instance,
      this.subject,
      async (prober) => this.isLost || questions(prober),
    );
    const { failure, observations } = evidence;
    this.instances++;
    this.spent += Math.max(1, observations.length) + (failure === undefined ? 0 : EFFORT_OF_ERROR);
    this.isLost ||= failure !== undefined && isFatal(failure.fault);
    return evidence;
  }

  async ask(instance: PlainInstance): Promise<Observation | undefined> {
    return (await this.probe(instance, (prober) => prober.ask({ instance }))).base;
  }
}

/** A search's most agents, with room for the domain's smallest market and for the crowd that small bids need. */
export function agentsToSearch(wanted: number, { leastAgents, crowd }: Domain, most = Infinity): number {
  return Math.min(most, Math.max(wanted + crowd, leastAgents + Math.ceil(wanted / 4)));
}
