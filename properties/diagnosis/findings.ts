import type { Counterexample } from '../formats/counterexample.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Finding } from '../formats/report.js';
import type { Probe } from '../laws/evidence.js';
import { MOST_ERRORS } from '../laws/identity.js';
import type { Violation } from '../laws/law.js';
import { Log } from '../probing/log.js';
import { isProvedBySight, type Reproduced, reproduce, toCounterexample } from '../probing/reproduce.js';
import type { Session } from '../probing/session.js';
import { Shrinker } from '../probing/shrink.js';
import { SequenceShrinker } from '../probing/shrink-sequence.js';
import { unlessAborted } from '../subjects/abort.js';
import type { Subject } from '../subjects/source.js';
import { diagnose, UNKNOWN } from './diagnose.js';
import { sweep } from './sweep.js';

export type Explained = Counterexample & Pick<Finding, 'plot' | 'queries' | 'via'>;

export interface Examined {
  /** The violation's own finding, and then those of other properties that showed on the way. None if it is not confirmed. */
  readonly findings: readonly Explained[];
  /** The fault depends on what was asked before, so the subject's later outcomes mean little. */
  readonly isStateful: boolean;
}

export interface ExamineOptions {
  /** All that the subject was asked since it started. */
  readonly history: readonly Probe[];
  /** For a case that is shrunk already: the probes that were just asked for it. */
  readonly script?: readonly Probe[];
  /** The violations on the way that are wanted too. */
  readonly watch?: { readonly properties: PropertyName[]; isNews(violation: Violation): boolean };
  readonly unknownMistake?: string;
}

/**
 * Turns a violation into a finding: confirms it on a fresh subject, shrinks it, and diagnoses it. It uses subjects
 * of its own, so the campaign's is left as it was. If it is interrupted, it returns the best that it has.
 */
export async function examine(
  base: Session,
  violation: Violation,
  options: ExamineOptions,
  signal: AbortSignal,
): Promise<Examined> {
  const { source, claims } = base;
  const log = new Log({ ...claims, properties: options.watch?.properties ?? [] });
  const session = base.with({ log });
  const isHang = violation.probes[0].fault?.kind === 'hang';
  const subject = source.open(isHang ? 'hasty' : 'usual');

  let counted = source.queries;
  const explain = async (found: Reproduced, isStateful: boolean, onset?: string): Promise<Explained> => {
    const diagnosis = await unlessAborted(signal, diagnose(session, subject, found, { ...options, isStateful }));
    const counterexample = toCounterexample(found, claims, { diagnosis: diagnosis ?? UNKNOWN, onset });
    const plot = await unlessAborted(signal, sweep(session, subject, counterexample));
    const queries = source.queries - counted;
    counted = source.queries;
    return { ...counterexample, plot, queries };
  };

  try {
    const confirmation = new Confirmation(session, subject, violation);
    const isComplete = await unlessAborted(
      signal,
      confirmation.run(options).then(() => true),
    );
    const asSeen =
      !isComplete && isProvedBySight(violation, source) ? { violation, probes: violation.probes } : undefined;
    const found = confirmation.best ?? asSeen;
    if (found === undefined) return { findings: [], isStateful: false };
    const { isStateful, onset } = confirmation;
    const findings = [await explain(found, isStateful, onset)];
    const asides = isStateful ? [] : log.found.filter((other) => options.watch?.isNews(other));
    const errors = asides.filter(({ property }) => property === 'answers');
    for (const { property, probes } of asides.filter((aside) => errors.indexOf(aside) < MOST_ERRORS)) {
      const confirmed = await unlessAborted(signal, reproduce(session, property, probes[0].instance, probes));
      if (confirmed !== undefined) findings.push({ ...(await explain(confirmed, false)), via: violation.property });
    }
    return { findings, isStateful };
  } finally {
    subject.close();
  }
}

/** Finds the simplest script that shows a violation on a fresh subject. */
class Confirmation {
  isStateful = false;
  onset?: string;
  private confirmed?: Reproduced;
  private readonly sequences: SequenceShrinker;

  constructor(
    private readonly session: Session,
    private readonly subject: Subject,
    private readonly violation: Violation,
  ) {
    this.sequences = new SequenceShrinker(session);
  }

  get best(): Reproduced | undefined {
    return this.confirmed ?? this.sequences.best;
  }

  async run({ history, script }: ExamineOptions): Promise<void> {
    const { session, violation } = this;
    const again = ({ property, probes }: Violation, asked = probes): Promise<Reproduced | undefined> =>
      reproduce(session, property, probes[0].instance, asked);
    // Its seeds were fresh, and it was shrunk before they were drawn.
    if (violation.sample !== undefined) {
      this.confirmed = { violation, probes: violation.probes };
      return;
    }
    if (violation.property !== 'determinism') this.confirmed = await again(violation);
    if (this.confirmed === undefined) {
      this.isStateful = true;
      this.confirmed = script && (await again(violation, script));
      if (this.confirmed === undefined) await this.sequences.run(violation, history);
    } else if (script === undefined) {
      const shrinker = new Shrinker(violation, session, this.subject);
      await shrinker.run();
      const shrunk = shrinker.best === violation ? this.confirmed : await again(shrinker.best);
      if (shrunk !== undefined) [this.confirmed, this.onset] = [shrunk, shrinker.onset];
    }
  }
}
