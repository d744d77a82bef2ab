import { exact } from '../../../src/numeric/decimal.js';
import { above, around, below } from '../../../src/numeric/interval.js';
import type { Real } from '../../../src/numeric/real.js';
import { maximum, minimum, minus, over, plus, realOf, remembered, times } from '../../../src/numeric/real.js';
import { FloatInformation } from '../../../src/value/information/float-information.js';
import { Selection } from '../../../src/value/information/selection.js';
import type { Market } from '../../../src/value/market.js';
import type { Leeway, Range } from './leeway.js';

/** Sets explored for one question, beyond one an agent, before it is given up. */
const SPARE_STATES = 600;

/** Thrown where the ties are too many to follow. */
export class TooManyTies extends Error {}

interface State {
  readonly information: FloatInformation;
  readonly chosen: Selection;
  /** By agent: an upper bound on her gain, or −1 once she is out of the running. */
  readonly ceilings: number[];
  readonly taken: readonly number[];
}

/** An agent whom a correct implementation might consider next. */
interface Option {
  readonly agent: number;
  readonly gain: Range;
  readonly mayAccept: boolean;
  readonly mayRefuse: boolean;
}

const ZERO: Real = realOf(0);

/**
 * Every run of the greedy that a correct implementation might make. A comparison may go either way if moving the
 * bids by the tolerance would turn it. All bounds are outward, so what this rules out is proved impossible.
 */
export class LooseGreedy {
  private readonly gainSlack: Real;
  private readonly twinOf: Map<number, string> = new Map();

  constructor(
    private readonly market: Market,
    private readonly leeway: Leeway,
  ) {
    const { vectors, eligible } = market;
    // A gain found as a difference of log-determinants has an absolute error, which is large beside a short vector.
    const longest = eligible.reduce((most, agent) => Math.max(most, vectors.squaredNorms[agent]), 0);
    this.gainSlack = realOf(leeway.tolerance * Math.min(1e-4, longest / 10));
    this.findTwins();
  }

  /** Whether some run accepts exactly `winners`. */
  canChoose(winners: readonly number[]): boolean {
    const wanted = new Set(winners);
    const search: (state: State) => boolean = this.remembering((state) => {
      const options = this.options(state, (agent) => String(wanted.has(agent)));
      if (state.taken.length === wanted.size)
        return options.length === 0 || options.some((option) => option.mayRefuse);
      return options.some(
        ({ agent, mayAccept }) => mayAccept && wanted.has(agent) && search(this.take(state, agent)),
      );
    });
    return search(this.start());
  }

  /** The range of `agent`'s greedy threshold over all runs without her. */
  threshold(agent: number): Range {
    const search: (state: State) => Range = this.remembering((state) => {
      const own = this.gain(state, agent);
      const limit = this.limit(state, own);
      const ranges = this.options(state, () => '').map((rival): Range => {
        const cost = realOf(this.market.instance.costs[rival.agent]);
        const isFree = this.market.costs[rival.agent] === 0;
        const least = minimum(limit.least, over(times(own.least, cost), rival.gain.most));
        const most = isFree ? ZERO : minimum(limit.most, over(times(own.most, cost), rival.gain.least));
        if (!rival.mayAccept) return { least, most };
        const later = search(this.take(state, rival.agent));
        return {
          least: rival.mayRefuse ? least : maximum([least, later.least]),
          most: maximum([most, later.most]),
        };
      });
      if (ranges.length <= 1) return ranges[0] ?? limit;
      return {
        least: remembered(ranges.map(({ least }) => least).reduce(minimum)),
        most: remembered(maximum(ranges.map(({ most }) => most))),
      };
    });
    return search(this.start(agent));
  }

  private remembering<T>(visit: (state: State) => T): (state: State) => T {
    const known = new Map<string, T>();
    let visits = 0;
    return (state) => {
      const key = String(state.taken.toSorted((a, b) => a - b));
      if (!known.has(key)) {
        if (++visits > SPARE_STATES + Math.min(1000, this.market.eligible.length)) throw new TooManyTies();
        known.set(key, visit(state));
      }
      return known.get(key) as T;
    };
  }

  private start(outsider?: number): State {
    const { vectors, costs, eligible } = this.market;
    const ceilings = costs.map(() => -1);
    for (const agent of eligible) if (agent !== outsider) ceilings[agent] = Infinity;
    return { information: FloatInformation.identity(vectors), chosen: Selection.of(vectors), ceilings, taken: [] };
  }

  private take({ information, chosen, ceilings, taken }: State, agent: number): State {
    const next = information.clone();
    next.add(agent);
    return {
      information: next,
      chosen: chosen.with(agent),
      ceilings: ceilings.with(agent, -1),
      taken: [...taken, agent],
    };
  }

  private gain({ information, chosen }: State, agent: number): Range {
    const gain = chosen.gain(agent, information.gain(agent), information.error);
    return { least: maximum([ZERO, minus(gain, this.gainSlack)]), most: plus(gain, this.gainSlack) };
  }

  private limit({ information, chosen }: State, { least, most }: Range): Range {
    const half = times(realOf(this.market.instance.budget), realOf(0.5));
    const at = (gain: Real): Real => over(times(half, gain), plus(chosen.value(information), gain));
    return { least: at(least), most: at(most) };
  }

  private bid(agent: number): Range {
    const bid = realOf(this.market.instance.costs[agent]);
    return { least: minus(bid, this.leeway.money), most: plus(bid, this.leeway.money) };
  }

  /** One of each kind of those who might come first. `role` tells apart twins whom the question does. */
  private options(state: State, role: (agent: number) => string): Option[] {
    const { leeway } = this;
    const { costs } = this.market;
    // Free agents are all accepted, first and in any order, so one order stands for all.
    const free = costs.findIndex((cost, agent) => cost === 0 && state.ceilings[agent] >= 0);
    if (free >= 0) return [{ agent: free, gain: this.gain(state, free), mayAccept: true, mayRefuse: false }];

    const distinct = new Map(
      this.contenders(state)
        .reverse()
        .map((agent) => [`${this.twinOf.get(agent)} ${role(agent)}`, agent]),
    );
    const entries = [...distinct.values()].map((agent) => ({
      agent,
      gain: this.gain(state, agent),
      bid: this.bid(agent),
    }));
    const floor = remembered(maximum(entries.map(({ gain, bid }) => over(gain.least, bid.most))));
    return entries
      .filter(({ gain, bid }) => entries.length === 1 || !leeway.isBelow(over(gain.most, bid.least), floor))
      .map(({ agent, gain, bid }) => {
        const limit = this.limit(state, gain);
        return {
          agent,
          gain,
          mayAccept: !leeway.isBelow(limit.most, bid.least),
          mayRefuse: !leeway.isBelow(bid.most, limit.least),
        };
      });
  }

  /** Those whom float64 cannot rule out. Gains only fall, so most are dismissed by their last one. */
  private contenders({ information, ceilings }: State): number[] {
    const { costs } = this.market;
    const [money, slack] = [this.leeway.money.hi, this.gainSlack.hi];
    const ceiling = (agent: number): number =>
      above((ceilings[agent] + slack) / Math.max(0, below(costs[agent]) - money));
    const left = [...costs.keys()].filter((agent) => ceilings[agent] >= 0);
    let floor = 0;
    for (const agent of left) {
      if (ceiling(agent) < floor) continue;
      const { lo, hi } = around(information.gain(agent), information.error);
      ceilings[agent] = hi;
      floor = Math.max(floor, below((lo - slack) / (costs[agent] + money)));
    }
    return left.filter((agent) => ceiling(agent) >= floor);
  }

  /** Twins bid the same, and have one vector or else equally long ones on axes of their own. Either serves. */
  private findTwins(): void {
    const { eligible, vectors, instance } = this.market;
    const users = new Array<number>(vectors.dimensions).fill(0);
    for (const agent of eligible)
      for (const [k, entry] of vectors.floats[agent].entries()) if (entry !== 0) users[k]++;
    for (const agent of eligible) {
      const row = vectors.floats[agent];
      const isAlone = row.every((entry, k) => entry === 0 || users[k] === 1);
      const own = vectors.rows[agent].filter((_, k) => isAlone && row[k] !== 0).map((entry) => exact(entry).abs());
      const shape = isAlone ? `alone ${own}` : vectors.twins[agent];
      this.twinOf.set(agent, `${instance.costs[agent]} ${shape}`);
    }
  }
}
