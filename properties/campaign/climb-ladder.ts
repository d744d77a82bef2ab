import type { Dice } from '../generators/dice.js';
import type { Rung } from '../generators/ladder.js';
import { beside } from '../probing/bid-probes.js';
import type { Session } from '../probing/session.js';
import type { Subject } from '../subjects/source.js';

/** So that a quick subject gets to the top on any machine, and its report does not depend on the load. */
const LEAST_SECONDS = 6;
/** How much longer than the last one a track's next rung may take. A function on this thread cannot be stopped. */
const GROWTH = 4;

class TooSlow extends Error {}

/** Asks large markets for as long as the rest of the campaign took. Slowness here is never held against a subject. */
export class Ladder {
  private secondsLeft: number;
  /** By track: what its last rung took, or ∞ once the subject was too slow on it. */
  private readonly latest: Map<Rung['track'], number> = new Map();

  constructor(seconds: number) {
    this.secondsLeft = Math.max(LEAST_SECONDS, seconds);
  }

  async climb({ track, build }: Rung, session: Session, subject: Subject, dice: Dice): Promise<void> {
    if (GROWTH * (this.latest.get(track) ?? 0) >= this.secondsLeft) return;
    const began = performance.now();
    const elapsed = (): number => (performance.now() - began) / 1000;
    const instance = { ...build(dice), ...(session.claims.randomized && { seed: dice.seed() }) };
    const ask: Subject['ask'] = async (asked) => {
      const reply = await subject.ask(asked, Math.max(0.1, this.secondsLeft / 2 - elapsed()));
      if (reply.fault?.kind === 'hang') throw new TooSlow();
      return reply;
    };
    try {
      await session.probe(instance, { ...subject, ask }, async (prober) => {
        const asked = elapsed();
        const base = await prober.ask({ instance });
        this.latest.set(track, elapsed() - asked);
        const agent = base?.outcome.winners.at(-1);
        if (base === undefined || agent === undefined || 40 * (elapsed() - asked) > this.secondsLeft) return;
        const threshold = Number(base.outcome.payments?.[agent] ?? instance.costs[agent]);
        await prober.askBid(agent, beside(instance, session.claims.tolerance, threshold, dice.sign() as 1 | -1));
      });
    } catch (thrown) {
      if (!(thrown instanceof TooSlow)) throw thrown;
      this.latest.set(track, Infinity);
    }
    this.secondsLeft -= elapsed();
  }
}
