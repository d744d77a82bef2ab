import { type Explained, examine } from '../diagnosis/findings.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Probe } from '../laws/evidence.js';
import { describeViolation, type Violation } from '../laws/law.js';
import type { Session } from '../probing/session.js';

export interface ExaminerOptions {
  /** All that the subject was asked since it started. */
  readonly history: readonly Probe[];
  /** The properties that have a finding already. */
  readonly failed?: readonly PropertyName[];
  /** One finding is enough. */
  readonly bail: boolean;
  readonly unknownMistake?: string;
  readonly signal: AbortSignal;
}

/** What became of the violations of one case. */
export interface Examination {
  readonly findings: Explained[];
  readonly flaky: string[];
  /** The fault depends on what was asked before, so the subject's later outcomes mean little. */
  isStateful: boolean;
}

/** Turns the violations that are news into findings. */
export class Examiner {
  private readonly failed: Set<PropertyName>;

  constructor(
    private readonly session: Session,
    private readonly options: ExaminerOptions,
  ) {
    this.failed = new Set(options.failed);
  }

  /** `script` is all that was asked for a case that is shrunk already. */
  async examineAll(violations: readonly Violation[], script?: readonly Probe[]): Promise<Examination> {
    const { session, failed, options } = this;
    const result: Examination = { findings: [], flaky: [], isStateful: false };
    const isOpen = (name: PropertyName): boolean =>
      !failed.has(name) && !violations.some(({ property }) => property === name);
    // State can explain every other violation in the case, so it is looked at first.
    const isState = ({ property }: Violation): number => Number(property === 'determinism');
    for (const violation of violations.toSorted((a, b) => isState(b) - isState(a))) {
      if (result.isStateful || (options.bail && result.findings.length > 0)) break;
      if (failed.has(violation.property)) continue;
      const watched = options.bail ? [] : session.claims.properties.filter(isOpen);
      const { findings, isStateful } = await examine(
        session,
        violation,
        { ...options, script, watched },
        options.signal,
      );
      if (findings.length === 0) result.flaky.push(describeViolation(violation));
      else failed.add(violation.property).add(findings[0].property);
      result.findings.push(...findings);
      result.isStateful = isStateful;
    }
    return result;
  }
}
