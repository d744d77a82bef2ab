import type { Claims } from '../formats/counterexample.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { conformance } from '../laws/conformance/conformance.js';
import { Observation } from '../laws/evidence.js';
import type { Breach } from '../laws/law.js';
import type { Session } from '../probing/session.js';
import type { Subject } from '../subjects/source.js';

/** The further questions that one diagnosis asks, and their replies. */
export class Inquiry {
  readonly claims: Claims;
  private readonly asked: Map<string, Observation | undefined> = new Map();

  constructor(
    readonly session: Session,
    readonly subject: Subject,
  ) {
    this.claims = session.claims;
  }

  get replies(): Observation[] {
    return [...this.asked.values()].filter((seen) => seen !== undefined);
  }

  async ask(instance: PlainInstance): Promise<Observation | undefined> {
    const key = JSON.stringify(instance);
    if (!this.asked.has(key)) this.asked.set(key, await this.session.ask(instance, this.subject));
    return this.asked.get(key);
  }

  async askAll(instances: readonly PlainInstance[]): Promise<Observation[]> {
    const replies: (Observation | undefined)[] = [];
    for (const instance of instances) replies.push(await this.ask(instance));
    return replies.filter((seen) => seen !== undefined);
  }

  /** How a reply leaves the algorithm, if that is proved. */
  departure(seen: Observation, tolerance: number = this.claims.tolerance): Breach | undefined {
    return conformance.checkOutcome?.(seen, { ...this.claims, tolerance }, 1)?.[0];
  }

  hasWrongWinners({ instance, outcome: { winners }, market }: Observation): boolean {
    return this.departure(new Observation(instance, { winners }, market)) !== undefined;
  }
}
