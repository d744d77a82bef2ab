import { InputError } from '../../src/errors.js';
import { wholeNumber } from '../../src/model/numbers.js';
import { inBudget, type PlainInstance } from '../formats/plain-instance.js';
import type { Verdict } from '../formats/report.js';
import { Dice } from '../generators/dice.js';
import { drawMarket, inGreedy, nearSwitch, withAnyBudget } from '../generators/markets.js';
import type { Evidence, Observation } from '../laws/evidence.js';
import { judge, probeCase, type Standard } from '../probing/probe-case.js';
import { Prober } from '../probing/prober.js';
import { neighbour } from '../search/moves.js';
import { type Measure, TARGETS, type Target, type TargetName } from '../search/targets.js';
import { type Subject, SubjectSource, type SubjectSpec } from '../subjects/source.js';
import { Deadline } from './deadline.js';
import { type CheckOptions, secondsOf, seedOf, standardOf } from './options.js';

const DEFAULT_HUNT_SECONDS = 10;

export interface HuntOptions
  extends Pick<CheckOptions, 'seed' | 'runs' | 'time' | 'timeout' | 'tolerance' | 'ratio' | 'signal'> {
  readonly target: TargetName;
  readonly onProgress?: (instances: number, best: number) => void;
}

export interface Hunted extends Omit<Measure, 'score' | 'isDeadEnd'> {
  /** `fail` where the best instance breaks the property that bounds the target, or the subject gave no outcome. */
  readonly verdict: Verdict;
  readonly target: TargetName;
  readonly seed: number;
  readonly instances: number;
  readonly best: number;
  readonly instance?: PlainInstance;
  readonly violation?: string;
}

interface Scored {
  readonly evidence: Evidence;
  readonly measure: Measure;
}

/** A random market, on either branch, with a budget of 100. */
function randomStart(dice: Dice): PlainInstance {
  const market = drawMarket(dice, { agents: dice.integer(2, 24), dimensions: dice.integer(1, 12) });
  const options =
    market.costs.length < 14
      ? [withAnyBudget]
      : [withAnyBudget, inGreedy, () => nearSwitch(dice, market, dice.sign() * 0.01)];
  return { ...inBudget(dice.pick(options)(dice, market), 100, 6), delta: 1e-6, epsilon: 1e-6 };
}

/** The score that a climb follows. */
function heightOf(scored: Scored | undefined): number {
  return scored === undefined || scored.measure.isDeadEnd ? 0 : scored.measure.score;
}

/** Hill climbing with restarts. */
class Climber {
  best?: Scored;
  failure?: Evidence;
  instances = 0;

  constructor(
    private readonly source: SubjectSource,
    private readonly subject: Subject,
    private readonly target: Target,
    private readonly standard: Standard,
    private readonly dice: Dice,
  ) {}

  async run(runs: number, onProgress: HuntOptions['onProgress']): Promise<void> {
    let current: Scored | undefined;
    let stalled = 0;
    while (this.instances < runs) {
      const scored = await this.score(
        current ? neighbour(current.evidence.instance, this.dice) : randomStart(this.dice),
      );
      if (scored === undefined) return;
      if (scored.measure.score > (this.best?.measure.score ?? -Infinity)) this.best = scored;
      const [score, before] = [heightOf(scored), heightOf(current)];
      stalled = score > before * (1 + 1e-4) ? 0 : stalled + 1;
      // Level moves are taken too: the score is flat in most bids.
      if (score >= before) current = scored;
      if (stalled > (before > 0 ? 300 : 2)) [current, stalled] = [undefined, 0];
      onProgress?.(this.instances, this.best?.measure.score ?? 0);
    }
  }

  private async score(instance: PlainInstance): Promise<Scored | undefined> {
    const { source, subject, standard, dice, target } = this;
    const { agent } = this.best?.measure ?? {};
    const plan = {
      dice,
      agent: agent !== undefined && agent < instance.costs.length && dice.chance(0.5) ? agent : undefined,
    };
    const evidence = await new Prober(instance, source, subject).run((prober) => probeCase(prober, standard, plan));
    this.instances++;
    const { base, failure } = evidence;
    if (base === undefined || failure !== undefined) {
      this.failure = evidence;
      return undefined;
    }
    if (target !== TARGETS.ratio && base.outcome.payments === undefined) {
      throw new InputError('target', 'needs payments, and the subject gives none');
    }
    return { evidence, measure: target.measure(evidence, base, standard.tolerance, false) };
  }
}

/** Climbs toward the worst ratio, the largest share of the budget spent, or the largest gain from lying. */
export async function hunt(spec: SubjectSpec, options: HuntOptions): Promise<Hunted> {
  const target: Target = TARGETS[options.target];
  const standard = standardOf({ ...options, only: ['answers', target.property] });
  const seed = seedOf(options);
  const runs = options.runs === undefined ? Infinity : wholeNumber('runs', options.runs, 1, 1e12);
  const timeout = secondsOf('timeout', options.timeout);
  const deadline = new Deadline(
    secondsOf('time', options.time ?? (runs === Infinity ? DEFAULT_HUNT_SECONDS : undefined)),
    options.signal,
  );
  let subject: Subject | undefined;
  let climber: Climber | undefined;
  try {
    const source = new SubjectSource(spec, { tolerance: standard.tolerance, timeout, signal: deadline.signal });
    subject = source.open();
    climber = new Climber(source, subject, target, standard, new Dice('hunt', seed));
    await climber.run(runs, options.onProgress);
  } catch (thrown) {
    if (deadline.cause === undefined) throw thrown;
  } finally {
    deadline.end();
    subject?.close();
  }

  const { best, failure, instances = 0 } = climber ?? {};
  const evidence = failure ?? best?.evidence;
  const violation =
    evidence &&
    [...judge(evidence, standard).values()].find((judgement) => judgement.violation)?.violation?.message;
  const {
    score,
    isDeadEnd: _,
    ...details
  }: Measure = best && !failure
    ? target.measure(best.evidence, best.evidence.base as Observation, standard.tolerance, true)
    : { score: 0, message: 'The hunt ended without a result.' };
  const verdict = violation ? 'fail' : best ? 'pass' : 'inconclusive';
  const instance = failure?.failure?.instance ?? evidence?.instance;
  return { verdict, target: options.target, seed, instances, best: score, ...details, violation, instance };
}
