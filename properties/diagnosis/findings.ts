import type { Counterexample } from '../formats/counterexample.js';
import type { Finding } from '../formats/report.js';
import type { Probe } from '../laws/evidence.js';
import type { Violation } from '../laws/law.js';
import type { Standard } from '../probing/probe-case.js';
import { type Reproduced, reproduce, toCounterexample } from '../probing/reproduce.js';
import { type Origin, Shrinker } from '../probing/shrink.js';
import { SequenceShrinker } from '../probing/shrink-sequence.js';
import type { Subject, SubjectSource } from '../subjects/source.js';
import { isFatal } from '../subjects/subject.js';
import { sweep } from './sweep.js';

export interface Examined {
  readonly counterexample: Counterexample;
  readonly plot?: Finding['plot'];
  /** The fault depends on what was asked before, so the subject's later outcomes mean little. */
  readonly isStateful: boolean;
}

/**
 * Turns a violation into a counterexample: shrinks it, and confirms it on a fresh subject. It uses subjects of its
 * own, so the campaign's is left as it was. If it is interrupted, it returns the best that it has.
 */
export class Findings {
  private workbench?: Subject;

  constructor(
    private readonly source: SubjectSource,
    private readonly standard: Standard,
    private readonly signal: AbortSignal,
  ) {}

  async examine(violation: Violation, history: readonly Probe[], origin?: Origin): Promise<Examined> {
    const { source, standard } = this;
    const isHang = violation.probes[0].fault?.kind === 'hang';
    const subject = isHang ? source.open(true) : this.subject;
    const shrinker = new Shrinker(violation, source, subject, standard);
    const sequenceShrinker = new SequenceShrinker(source, standard);
    let confirmed: Reproduced | undefined;
    let isStateful = violation.property === 'determinism';
    await this.untilInterrupted(async () => {
      if (!isStateful) {
        await shrinker.run(origin);
        for (const { property, probes } of new Set([shrinker.best, violation])) {
          confirmed ??= await reproduce(source, standard, property, probes[0].instance, probes);
        }
        isStateful = confirmed === undefined;
      }
      if (isStateful) await sequenceShrinker.run(violation, history);
    }).finally(() => isHang && subject.close());

    // A hang that was shrunk in haste and never confirmed may be a slow reply.
    const seen = isHang || isStateful ? violation : shrinker.best;
    const counterexample = toCounterexample(
      confirmed ?? sequenceShrinker.best ?? { violation: seen, probes: seen.probes },
      standard,
    );
    return { counterexample, plot: await this.plot(counterexample), isStateful };
  }

  async plot(counterexample: Counterexample): Promise<Finding['plot']> {
    if (counterexample.probes.some(({ fault }) => fault !== undefined && isFatal(fault))) return undefined;
    return this.untilInterrupted(() => sweep(this.subject, counterexample));
  }

  close(): void {
    this.workbench?.close();
  }

  private get subject(): Subject {
    this.workbench ??= this.source.open();
    return this.workbench;
  }

  private async untilInterrupted<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (thrown) {
      if (this.signal.aborted && thrown === this.signal.reason) return undefined;
      throw thrown;
    }
  }
}
