import fc from 'fast-check';
import { InputError } from '../../src/errors.js';
import { validateInstance } from '../../src/model/validate.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { regimesFor } from '../generators/catalogue.js';
import { Dice } from '../generators/dice.js';
import { arbitraryOf, construct, type Regime, sizesOf } from '../generators/regime.js';
import { CLIFF, isWithinReach, REDUCTIONS, tidyMarket } from '../generators/shrinking/reductions.js';
import { isSimpler, type Sketch } from '../generators/shrinking/simplicity.js';
import { lawsNamed } from '../laws/catalogue.js';
import type { Violation } from '../laws/law.js';
import type { Subject, SubjectSource } from '../subjects/source.js';
import { type ProbePlan, probeCase, type Standard } from './probe-case.js';
import { Prober } from './prober.js';

/** Effort is counted in probes, not seconds, so that the same seed gives the same file. */
const MOST_EFFORT = 12_000;
const EFFORT_OF_FAULT = { error: 0, malformed: 0, garbled: 120, exit: 120, hang: 500 } as const;

/** The generator and seed that an instance came from. */
export interface Origin {
  readonly regime: Regime;
  readonly seed: number;
}

function sketchOf({ probes: [first, second], agent }: Violation): Sketch {
  const isAboutBids = second !== undefined && agent !== undefined;
  return isAboutBids
    ? { instance: first.instance, agent, otherBid: second.instance.costs[agent] }
    : { instance: first.instance };
}

/** Looks for a simpler violation of the same property. `best` is always one that was seen and proved. */
export class Shrinker {
  private effort = 0;
  private readonly tried: Set<string> = new Set();
  private readonly standard: Standard;

  constructor(
    public best: Violation,
    private readonly source: SubjectSource,
    private readonly subject: Subject,
    standard: Standard,
  ) {
    this.standard = { ...standard, properties: [best.property] };
  }

  async run(origin?: Origin): Promise<void> {
    if (origin !== undefined) await this.shrinkRecipe(origin);
    await this.reduce(REDUCTIONS.slice(0, 1));
    if (this.size > 3) await this.searchAfresh(3, 30);
    if (this.size > CLIFF + 1) await this.searchAfresh(CLIFF + 1, 200);
    await this.reduce(REDUCTIONS.slice(0, 3));
    if (this.size >= CLIFF) await this.searchTidy();
    await this.reduce(REDUCTIONS);
  }

  private get size(): number {
    return this.best.probes[0].instance.costs.length;
  }

  private get isSpent(): boolean {
    return this.effort >= MOST_EFFORT;
  }

  /** fast-check's own shrinking: the same generator and seed, with fewer agents and dimensions. */
  private async shrinkRecipe({ regime, seed }: Origin): Promise<void> {
    let problem: unknown;
    const holds = async (instance: PlainInstance): Promise<boolean> => {
      if (problem !== undefined || this.effort > MOST_EFFORT / 6) return true;
      // fast-check would take a Ctrl-C for one more failure.
      try {
        return !(await this.attempt({ instance }, seed));
      } catch (thrown) {
        problem = thrown;
        return true;
      }
    };
    await fc.check(fc.asyncProperty(arbitraryOf(regime), holds), { seed, numRuns: 1, endOnFailure: false });
    if (problem !== undefined) throw problem;
  }

  private async reduce(reductions: typeof REDUCTIONS): Promise<void> {
    for (let before: Violation | undefined; before !== this.best; ) {
      before = this.best;
      for (const reduction of reductions) {
        let moves = reduction(sketchOf(this.best));
        for (let k = 0; k < moves.length && !this.isSpent; k++) {
          const [candidate, current] = [this.worthTrying(moves[k]), this.best];
          if (candidate !== undefined) await this.attempt(candidate, 0);
          if (this.best !== current) moves = reduction(sketchOf(this.best));
        }
      }
    }
  }

  private worthTrying(move: () => Sketch | undefined): Sketch | undefined {
    try {
      const candidate = move();
      if (
        candidate === undefined ||
        !isSimpler(candidate, sketchOf(this.best)) ||
        !isWithinReach(candidate.instance)
      )
        return undefined;
      validateInstance(candidate.instance);
      const key = JSON.stringify(candidate);
      if (this.tried.has(key)) return undefined;
      this.tried.add(key);
      return candidate;
    } catch (thrown) {
      // A reduction may round its way out of the valid instances.
      if (thrown instanceof InputError) return undefined;
      throw thrown;
    }
  }

  /** No chain of small steps may lead down from where we are, while a fresh small instance fails at once. */
  private async searchAfresh(agents: number, attempts: number): Promise<void> {
    const regimes = regimesFor(false).filter((regime) => sizesOf(regime).agents[0] <= agents);
    for (let seed = 0; seed < attempts && this.size > agents && this.effort < MOST_EFFORT / 2; seed++) {
      const regime = regimes[seed % regimes.length];
      const range = sizesOf(regime);
      const size = {
        agents: Math.min(agents, range.agents[1]),
        dimensions: new Dice(seed).integer(...range.dimensions),
      };
      await this.attempt({ instance: construct(regime, size, seed) }, seed);
    }
  }

  private async searchTidy(): Promise<void> {
    for (let seed = 0; seed < 120 && this.effort < MOST_EFFORT / 2; seed++) {
      const candidate = this.worthTrying(() => ({
        instance: tidyMarket(new Dice('tidy', seed), CLIFF + (seed % 2)),
      }));
      if (candidate !== undefined) await this.attempt(candidate, seed);
    }
  }

  /** Whether the sketch shows the violation. It becomes the best if what it shows is simpler. */
  private async attempt({ instance, agent, otherBid }: Sketch, seed: number): Promise<boolean> {
    const [law] = lawsNamed(this.standard.properties);
    const plan: ProbePlan = { dice: new Dice('probes', seed), agent };
    const evidence = await new Prober(instance, this.source, this.subject).run(async (prober) => {
      await prober.ask({ instance });
      if (agent !== undefined && otherBid !== undefined) await prober.askBid(agent, otherBid);
      if (law.probing && !law.judge(prober.evidence, this.standard).violation)
        await probeCase(prober, this.standard, plan);
    });
    const fault = evidence.failure?.fault;
    this.effort += evidence.probes.length + (fault === undefined ? 0 : EFFORT_OF_FAULT[fault.kind]);
    const { violation } = law.judge(evidence, this.standard);
    if (violation === undefined || violation.probes[0].fault?.kind !== this.best.probes[0].fault?.kind)
      return false;
    if (isSimpler(sketchOf(violation), sketchOf(this.best))) this.best = violation;
    return true;
  }
}
