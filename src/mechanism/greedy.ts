import { compareDecimals, type Sign } from '../numeric/decimal.js';
import { above, below } from '../numeric/interval.js';
import { compareWeightedLogs, product, toRational } from '../numeric/rational.js';
import { compare, over, plus, type Real, realOf, times } from '../numeric/real.js';
import { FloatInformation } from '../value/information/float-information.js';
import { Selection } from '../value/information/selection.js';
import type { Market } from '../value/market.js';

/** An agent and her gain on the current set. */
export interface Candidate {
  readonly agent: number;
  readonly gain: Real;
}

/** What all runs on one market share. */
interface Field {
  readonly market: Market;
  readonly halfBudget: Real;
  /** The eligible agents, by their first ceiling, highest first. */
  readonly queue: readonly number[];
  /** By agent: an upper bound on V({i}) / cᵢ. */
  readonly firstCeilings: readonly number[];
}

const TAKEN = -1;

/**
 * Step 4, one agent at a time. Gains only fall as the set grows, so a ratio once computed stays a ceiling,
 * and each step looks again only at those whose ceiling could still win.
 */
export class Greedy {
  private constructor(
    private readonly field: Field,
    /** By place in the queue, as far as this run has had to look. */
    private readonly ceilings: number[],
    private readonly information: FloatInformation,
    private chosen: Selection,
  ) {}

  static start(market: Market): Greedy {
    const { vectors, costs, eligible } = market;
    const information = FloatInformation.identity(vectors);
    const margin = 1 + information.error;
    const firstCeilings = costs.map((cost, agent) =>
      above((Math.log1p(vectors.squaredNorms[agent]) * margin) / cost),
    );
    const queue = eligible.toSorted((a, b) => firstCeilings[b] - firstCeilings[a] || a - b);
    const halfBudget = times(realOf(market.instance.budget), realOf(0.5));
    return new Greedy({ market, halfBudget, queue, firstCeilings }, [], information, Selection.of(vectors));
  }

  /** The run from here on, had `agent` stayed away. She must be one that `next` has named. */
  without(agent: number): Greedy {
    const ceilings = this.ceilings.with(this.field.queue.indexOf(agent), TAKEN);
    return new Greedy(this.field, ceilings, this.information.clone(), this.chosen);
  }

  /** The agent with the largest gain per cost, if anybody is left. */
  next(): Candidate | undefined {
    const { ceilings, information } = this;
    const { market, queue, firstCeilings } = this.field;
    const { error } = information;
    const contenders: { place: number; gain: number }[] = [];
    let floor = 0;
    for (let place = 0; place < queue.length && firstCeilings[queue[place]] >= floor; place++) {
      if (place < ceilings.length && ceilings[place] < floor) continue;
      const agent = queue[place];
      const gain = information.gain(agent);
      const ratio = gain / market.costs[agent];
      ceilings[place] = above(ratio * (1 + error));
      if (ceilings[place] >= floor) contenders.push({ place, gain });
      if (error < 1) floor = Math.max(floor, below(ratio * (1 - error)));
    }
    let best: Candidate | undefined;
    for (const { place, gain } of contenders) {
      if (ceilings[place] < floor) continue;
      const candidate = { agent: queue[place], gain: this.chosen.gain(queue[place], gain, error) };
      if (best === undefined || (this.compareRatios(candidate, best) || best.agent - candidate.agent) > 0)
        best = candidate;
    }
    return best;
  }

  candidate(agent: number): Candidate {
    return { agent, gain: this.chosen.gain(agent, this.information.gain(agent), this.information.error) };
  }

  /** (B/2)·m(S) / V(S ∪ {i}): the most that she may bid and be accepted now. */
  limit({ gain }: Candidate): Real {
    return over(times(this.field.halfBudget, gain), plus(this.chosen.value(this.information), gain));
  }

  /** The stopping rule. Equality accepts. */
  accepts(candidate: Candidate): boolean {
    const { market } = this.field;
    const { agent } = candidate;
    if (market.costs[agent] === 0) return true;
    const exactly = (): Sign | undefined => {
      const growth = this.chosen.growth(agent);
      const twiceBid = product(market.exactCost(agent), toRational(2));
      const budget = toRational(market.instance.budget);
      return compareWeightedLogs(twiceBid, product(this.chosen.determinant(), growth), budget, growth);
    };
    return (
      compare(this.bid(agent), this.limit(candidate), `whether agent ${agent} passes the stopping rule`, exactly) <=
      0
    );
  }

  /** She must be the one that `next` named. */
  take({ agent }: Candidate): void {
    this.ceilings[this.field.queue.indexOf(agent)] = TAKEN;
    this.information.add(agent);
    this.chosen = this.chosen.with(agent);
  }

  bid(agent: number): Real {
    return realOf(this.field.market.instance.costs[agent]);
  }

  /** The sign of m_a/c_a − m_b/c_b, for two whose float64 bounds overlap. */
  private compareRatios(a: Candidate, b: Candidate): Sign {
    const { market } = this.field;
    const { costs } = market.instance;
    const involvesZeroBid = market.costs[a.agent] === 0 || market.costs[b.agent] === 0;
    if (involvesZeroBid)
      return Math.sign(Math.sign(market.costs[b.agent]) - Math.sign(market.costs[a.agent])) as Sign;
    if (market.vectors.areEqual(a.agent, b.agent)) return compareDecimals(costs[b.agent], costs[a.agent]);
    const [growthA, growthB] = [this.chosen.growth(a.agent), this.chosen.growth(b.agent)];
    return (
      compareWeightedLogs(market.exactCost(b.agent), growthA, market.exactCost(a.agent), growthB) ??
      compare(
        times(a.gain, this.bid(b.agent)),
        times(b.gain, this.bid(a.agent)),
        `whether the greedy takes agent ${a.agent} or agent ${b.agent} first`,
      )
    );
  }
}
