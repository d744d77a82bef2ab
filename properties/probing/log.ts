import type { Claims } from '../formats/counterexample.js';
import { dimensionsOf } from '../formats/plain-instance.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Reach } from '../formats/report.js';
import { LAWS, lawsFor } from '../laws/catalogue.js';
import type { Evidence } from '../laws/evidence.js';
import type { Law, Violation } from '../laws/law.js';
import { isFatal } from '../subjects/subject.js';

export const NO_REACH: Reach = { agents: 0, dimensions: 0, winners: 0 };

export function furthest(a: Reach, b: Reach): Reach {
  return {
    agents: Math.max(a.agents, b.agents),
    dimensions: Math.max(a.dimensions, b.dimensions),
    winners: Math.max(a.winners, b.winners),
  };
}

/** Judges evidence by every property as it comes, and keeps what a report needs of it. */
export class Log {
  /** For each property, the first of those on the fewest agents. */
  readonly violations: Map<PropertyName, Violation> = new Map();
  readonly applied: Set<PropertyName> = new Set();
  largest: Reach = NO_REACH;
  /** The last probe that got no outcome. */
  failure: Evidence['failure'];
  private hasPaid = false;
  private hasUnpaid = false;
  private readonly laws: readonly Law[];

  constructor(private readonly claims: Claims) {
    this.laws = lawsFor(claims);
  }

  get reply(): 'paid' | 'unpaid' | 'failed' | undefined {
    if (this.failure !== undefined) return 'failed';
    return this.hasUnpaid ? 'unpaid' : this.hasPaid ? 'paid' : undefined;
  }

  /** In the order of the laws. */
  get found(): Violation[] {
    return LAWS.flatMap(({ name }) => this.violations.get(name) ?? []);
  }

  add(evidence: Evidence): void {
    for (const law of this.laws) {
      const held = this.violations.get(law.name)?.probes[0];
      const isSuperseded =
        held?.fault !== undefined && evidence.failure !== undefined && isFatal(evidence.failure.fault);
      if (held !== undefined && !isSuperseded && held.instance.costs.length <= evidence.instance.costs.length)
        continue;
      const { applied, violation } = law.judge(evidence, this.claims);
      if (applied) this.applied.add(law.name);
      if (violation !== undefined) this.violations.set(law.name, violation);
    }
    this.failure = evidence.failure ?? this.failure;
    for (const {
      instance,
      outcome: { winners, payments },
    } of evidence.observations) {
      this.largest = furthest(this.largest, {
        agents: instance.costs.length,
        dimensions: dimensionsOf(instance),
        winners: winners.length,
      });
      if (winners.length === 0) continue;
      if (payments === undefined) this.hasUnpaid = true;
      else this.hasPaid = true;
    }
  }
}
