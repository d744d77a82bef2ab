import { withBid } from '../../src/model/instance.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { Evidence, type Observation } from '../laws/evidence.js';
import type { Subject } from '../subjects/source.js';
import type { Session } from './session.js';

/** A question still to be asked. */
export interface Question {
  readonly instance: PlainInstance;
  readonly fresh?: boolean;
}

/** Puts questions about one instance to a subject, and keeps the evidence. After a fault it asks no more. */
export class Prober {
  readonly evidence: Evidence;
  private own?: Subject;

  constructor(
    instance: PlainInstance,
    readonly session: Session,
    /** Without one, the prober starts a subject of its own. */
    private readonly shared?: Subject,
  ) {
    this.evidence = new Evidence(instance, session.claims.setting);
  }

  /** Ends any subject that it started. */
  close(): void {
    this.own?.close();
  }

  /** Asks the nearest instance in the domain. Nothing where the subject gave no outcome, or that may not be sent. */
  async ask({ instance: wanted, fresh = false }: Question): Promise<Observation | undefined> {
    const instance = this.session.claims.domain.fit(wanted);
    if (this.evidence.failure !== undefined || !this.session.admits(instance)) return undefined;
    if (fresh || (this.own ?? this.shared) === undefined) {
      this.own?.close();
      this.own = this.session.source.open();
    }
    const subject = (this.own ?? this.shared) as Subject;
    return this.evidence.record(instance, await subject.ask(instance), fresh);
  }

  async askAll(questions: readonly Question[]): Promise<void> {
    for (const question of questions) await this.ask(question);
  }

  /** The base instance with one bid changed. A bid that was tried already is not asked again. */
  async askBid(agent: number, wanted: number): Promise<Observation | undefined> {
    const { instance, curves, base } = this.evidence;
    if (!(wanted === 0 || (wanted > 1e-90 && wanted < 1e90))) return undefined;
    const bid = this.session.claims.domain.fitBid(instance.budget, wanted);
    if (bid === instance.costs[agent]) return base;
    const known = curves
      .find((curve) => curve.agent === agent)
      ?.points.find((point) => point.instance.costs[agent] === bid);
    return known ?? this.ask({ instance: withBid(instance, agent, bid) });
  }
}
