import { type Explained, examine } from '../diagnosis/findings.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Probe } from '../laws/evidence.js';
import { identityOf, MOST_ERRORS } from '../laws/identity.js';
import { describeViolation, type Violation } from '../laws/law.js';
import type { Session } from '../probing/session.js';

export interface ExaminerOptions {
  /** All that the subject was asked since it started. */
  readonly history: readonly Probe[];
  /** The identities that have a finding already. */
  readonly failed?: readonly string[];
  /** One finding is enough. */
  readonly bail: boolean;
  readonly unknownMistake?: string;
  readonly signal: AbortSignal;
}

/** What became of the violations of one case. */
export interface Examination {
  readonly findings: Explained[];
  readonly flaky: string[];
  readonly unconfirmed: string[];
  /** The fault depends on what was asked before, so the subject's later outcomes mean little. */
  isStateful: boolean;
}

/** Turns the violations that are news into findings. */
export class Examiner {
  private readonly failed: Set<string>;

  constructor(
    private readonly session: Session,
    private readonly options: ExaminerOptions,
  ) {
    this.failed = new Set(options.failed);
  }

  /** `script` is all that was asked for a case that is shrunk already. */
  async examineAll(violations: readonly Violation[], script?: readonly Probe[]): Promise<Examination> {
    const { session, failed, options } = this;
    const result: Examination = { findings: [], flaky: [], unconfirmed: [], isStateful: false };
    const inCase = violations.map(identityOf);
    // State can explain every other violation in the case, so it is looked at first.
    const isState = ({ property }: Violation): number => Number(property === 'determinism');
    for (const violation of violations.toSorted((a, b) => isState(b) - isState(a))) {
      if (result.isStateful || (options.bail && result.findings.length > 0)) break;
      if (!this.isNews(violation)) continue;
      // Even with `bail`, a second crash that shrinking meets is not passed over.
      const isWatched = (name: PropertyName): boolean =>
        options.bail
          ? name === 'answers' && name === violation.property
          : !failed.has(name) && !inCase.includes(name);
      const watch = {
        properties: session.claims.properties.filter(isWatched),
        isNews: (other: Violation): boolean => this.isNews(other) && !inCase.includes(identityOf(other)),
      };
      const examined = await examine(session, violation, { ...options, script, watch }, options.signal);
      const [own] = examined.findings;
      if (own !== undefined) failed.add(identityOf(violation)).add(identityOf(own));
      else result[options.signal.aborted ? 'unconfirmed' : 'flaky'].push(describeViolation(violation));
      result.findings.push(...examined.findings);
      result.isStateful = examined.isStateful;
    }
    return result;
  }

  isNews(violation: Violation): boolean {
    const errors = [...this.failed].filter((identity) => identity.startsWith('answers'));
    return (
      !this.failed.has(identityOf(violation)) && (violation.property !== 'answers' || errors.length < MOST_ERRORS)
    );
  }
}
