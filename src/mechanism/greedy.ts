import type { Numeric } from '../numeric/decimal.js';
import { compareDecimals, type Sign } from '../numeric/decimal.js';
import { Heap } from '../numeric/heap.js';
import { above, below } from '../numeric/interval.js';
import { compareRationals, compareWeightedLogs, product, toRational } from '../numeric/rational.js';
import { compare, over, plus, type Real, realOf, times } from '../numeric/real.js';
import { FloatGram } from '../value/information/float-gram.js';
import { FloatInformation } from '../value/information/float-information.js';
import { Selection } from '../value/information/selection.js';
import type { Market } from '../value/market.js';
import type { FloatSet } from '../value/value.js';
import { floatSetOf } from '../value/value.js';

/** An agent and her gain on the current set. */
export interface Candidate {
  readonly agent: number;
  readonly gain: Real;
}

/** What all runs on one market share. */
interface Field {
  readonly market: Market;
  readonly halfBudget: Real;
  readonly bids: Map<Numeric, Real>;
  /** Those who bid 0, by index. They come first, and all are accepted. */
  readonly free: readonly number[];
  /** By agent: the twin who is next in line behind her, by bid and then index; −1 for the last. */
  readonly behind: Int32Array;
}

/** From this many dimensions on, a set of fewer members is quicker by its Gram matrix. */
const MANY_DIMENSIONS = 32;

/**
 * Step 4, one agent at a time. Gains only fall as the set grows, so a ratio once computed stays a ceiling,
 * and each step looks again only at those whose ceiling could still win. Twins wait behind the first of them.
 */
export class Greedy {
  /** The agent whom `next` named. She is off the heap until she is taken. */
  private leader?: Candidate & { readonly ceiling: number };

  private constructor(
    private readonly field: Field,
    /** Upper bounds on gain per cost. */
    private readonly ceilings: Heap,
    private information: FloatSet,
    private chosen: Selection,
    private freeTaken: number,
    /** The set at which this run left the main one. */
    private readonly fork?: Selection,
  ) {}

  static start(market: Market): Greedy {
    const { vectors, costs, eligible, instance } = market;
    const { twins, squaredNorms } = vectors;
    const isWide = vectors.fastPath && vectors.dimensions >= MANY_DIMENSIONS;
    const information = isWide ? FloatGram.empty(vectors) : FloatInformation.identity(vectors);
    const margin = 1 + information.error;
    const first = costs.map((cost, agent) => above((Math.log1p(squaredNorms[agent]) * margin) / cost));
    const paying = eligible
      .filter((agent) => costs[agent] > 0)
      .sort((a, b) => first[b] - first[a] || compareDecimals(instance.costs[a], instance.costs[b]) || a - b);

    const behind = new Int32Array(costs.length).fill(-1);
    const lastInLine = new Int32Array(costs.length).fill(-1);
    const heads = paying.filter((agent) => {
      const ahead = lastInLine[twins[agent]];
      lastInLine[twins[agent]] = agent;
      if (ahead >= 0) behind[ahead] = agent;
      return ahead < 0;
    });
    const halfBudget = times(realOf(instance.budget), realOf(0.5));
    const field = {
      market,
      halfBudget,
      behind,
      bids: new Map(),
      free: eligible.filter((agent) => costs[agent] === 0),
    };
    const ceilings = Heap.ofSorted(
      heads.map((agent) => first[agent]),
      heads,
    );
    return new Greedy(field, ceilings, information, Selection.of(vectors), 0);
  }

  /** The run from here on, had the agent whom `next` has just named stayed away. */
  withoutLeader(): Greedy {
    const { field, chosen } = this;
    const run = new Greedy(field, this.ceilings.clone(), this.information.clone(), chosen, this.freeTaken, chosen);
    run.leader = this.leader;
    run.passLeader();
    return run;
  }

  /** Takes all who bid 0, without the work of ranking them. */
  takeFree(): void {
    const { free } = this.field;
    if (this.freeTaken === free.length) return;
    const chosen = this.chosen.withAll(free, this.freeTaken);
    for (; this.freeTaken < free.length; this.freeTaken++) this.join(free[this.freeTaken]);
    // The same set in one link, since each winner's payment keeps it.
    this.chosen = chosen;
  }

  /** The agent with the largest gain per cost, if anybody is left. */
  next(): Candidate | undefined {
    const { ceilings, information, field } = this;
    if (this.freeTaken < field.free.length) return this.candidate(field.free[this.freeTaken]);
    const { error } = information;
    const seen: { agent: number; estimate: number; ceiling: number }[] = [];
    let floor = 0;
    while (ceilings.topKey >= floor) {
      const agent = ceilings.pop();
      const estimate = information.gain(agent);
      const ratio = estimate / field.market.costs[agent];
      const ceiling = above(ratio * (1 + error));
      if (error < 1) floor = Math.max(floor, below(ratio * (1 - error)));
      if (ceiling < floor) ceilings.push(ceiling, agent);
      else seen.push({ agent, estimate, ceiling });
    }
    let best: (typeof seen)[number] | undefined;
    for (const entry of seen) {
      if (entry.ceiling < floor) continue;
      if (best === undefined || (this.compareRatios(entry.agent, best.agent) || best.agent - entry.agent) > 0)
        best = entry;
    }
    for (const entry of seen) if (entry !== best) ceilings.push(entry.ceiling, entry.agent);
    this.leader = best && {
      agent: best.agent,
      gain: this.chosen.gain(best.agent, best.estimate, error),
      ceiling: best.ceiling,
    };
    return this.leader;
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
    const [bid, limit] = [this.bid(agent), this.limit(candidate)];
    if (bid.hi < limit.lo) return true;
    const exactly = (): Sign | undefined => {
      const growth = this.chosen.growth(agent);
      const twiceBid = product(market.exactCost(agent), toRational(2));
      const budget = toRational(market.instance.budget);
      return compareWeightedLogs(twiceBid, product(this.chosen.grade(), growth), budget, growth);
    };
    return compare(bid, limit, `whether agent ${agent} passes the stopping rule`, exactly) <= 0;
  }

  /** She must be the one that `next` named. */
  take({ agent }: Candidate): void {
    this.passLeader();
    this.join(agent);
  }

  /** Frees what a run without one agent holds, beyond what its thresholds need. */
  end(): void {
    if (this.fork !== undefined) this.chosen.release(this.fork);
  }

  /** The bid with which `own` has the ratio of `rival`. */
  bidToMatch(own: Candidate, rival: Candidate): Real {
    const bid = this.bid(rival.agent);
    return this.haveEqualGains(own, rival) ? bid : over(times(own.gain, bid), rival.gain);
  }

  /** Equal bids are one object, so that a threshold can tell when it meets the same offer again. */
  private bid(agent: number): Real {
    const { market, bids } = this.field;
    const cost = market.instance.costs[agent];
    const bid = bids.get(cost) ?? realOf(cost);
    bids.set(cost, bid);
    return bid;
  }

  private haveEqualGains(a: Candidate, b: Candidate): boolean {
    const { twins } = this.field.market.vectors;
    if (twins[a.agent] === twins[b.agent]) return true;
    if (a.gain.hi < b.gain.lo || b.gain.hi < a.gain.lo) return false;
    return compareRationals(this.chosen.growth(a.agent), this.chosen.growth(b.agent)) === 0;
  }

  private passLeader(): void {
    const { leader, field } = this;
    if (leader === undefined) this.freeTaken++;
    // Her twin bids no less, so the same ceiling holds.
    else if (field.behind[leader.agent] >= 0) this.ceilings.push(leader.ceiling, field.behind[leader.agent]);
  }

  private join(agent: number): void {
    const { information, field } = this;
    this.chosen = this.chosen.with(agent);
    if (information instanceof FloatGram && information.size >= field.market.vectors.dimensions)
      this.information = floatSetOf(field.market.value, this.chosen.members());
    else information.add(agent);
  }

  /** The sign of m_a/c_a − m_b/c_b, for two whose float64 bounds overlap. */
  private compareRatios(a: number, b: number): Sign {
    const { chosen, field } = this;
    const { market } = field;
    const [growthA, growthB] = [chosen.growth(a), chosen.growth(b)];
    if (market.instance.costs[a] === market.instance.costs[b]) return compareRationals(growthA, growthB);
    return (
      compareWeightedLogs(market.exactCost(b), growthA, market.exactCost(a), growthB) ??
      compare(
        times(this.candidate(a).gain, this.bid(b)),
        times(this.candidate(b).gain, this.bid(a)),
        `whether the greedy takes agent ${a} or agent ${b} first`,
      )
    );
  }
}
