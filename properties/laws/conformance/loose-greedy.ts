import { above, around, below, type Interval } from '../../../src/numeric/interval.js';
import { FloatInformation } from '../../../src/value/information/float-information.js';
import type { Market } from '../../../src/value/market.js';

/** Sets explored for one question, beyond one an agent, before it is given up. */
const SPARE_STATES = 600;

/** Thrown where the ties are too many to follow. */
export class TooManyTies extends Error {}

interface State {
  readonly information: FloatInformation;
  readonly left: readonly number[];
  readonly taken: readonly number[];
}

/** An agent whom a correct implementation might consider next. */
interface Option {
  readonly agent: number;
  readonly gain: Interval;
  readonly mayAccept: boolean;
  readonly mayRefuse: boolean;
}

/**
 * Every run of the greedy that a correct implementation might make. A comparison may go either way if moving the
 * bids by the tolerance would turn it. All bounds are outward, so what this rules out is proved impossible.
 */
export class LooseGreedy {
  private readonly bidSlack: number;
  private readonly gainSlack: number;
  private readonly twinOf: Map<number, string> = new Map();

  constructor(
    private readonly market: Market,
    tolerance: number,
  ) {
    const { vectors, eligible, budget } = market;
    this.bidSlack = above(tolerance * budget);
    // A gain found as a difference of log-determinants has an absolute error, which is large beside a short vector.
    const longest = eligible.reduce((most, agent) => Math.max(most, vectors.squaredNorms[agent]), 0);
    this.gainSlack = tolerance * Math.min(1e-4, longest / 10);
    this.findTwins();
  }

  /** Whether some run accepts exactly `winners`. */
  canChoose(winners: readonly number[]): boolean {
    const wanted = new Set(winners);
    const search: (state: State) => boolean = this.remembering((state) => {
      const options = this.options(state, (agent) => String(wanted.has(agent)));
      if (state.taken.length === wanted.size)
        return state.left.length === 0 || options.some((option) => option.mayRefuse);
      return options.some(
        ({ agent, mayAccept }) => mayAccept && wanted.has(agent) && search(this.take(state, agent)),
      );
    });
    return search(this.start(this.market.eligible));
  }

  /** The range of `agent`'s greedy threshold over all runs without her. */
  threshold(agent: number): Interval {
    const search: (state: State) => Interval = this.remembering((state) => {
      const own = this.gain(state, agent);
      const limit = this.limit(state, own);
      if (state.left.length === 0) return limit;
      const ranges = this.options(state, () => '').flatMap((rival) => {
        const cost = this.market.costs[rival.agent];
        const offer = {
          lo: Math.min(limit.lo, below((own.lo / rival.gain.hi) * cost)),
          hi: cost === 0 ? 0 : Math.min(limit.hi, above((own.hi / rival.gain.lo) * cost)),
        };
        if (!rival.mayAccept) return [offer];
        const later = search(this.take(state, rival.agent));
        return [
          { lo: rival.mayRefuse ? offer.lo : Math.max(offer.lo, later.lo), hi: Math.max(offer.hi, later.hi) },
        ];
      });
      return ranges.reduce((a, b) => ({ lo: Math.min(a.lo, b.lo), hi: Math.max(a.hi, b.hi) }));
    });
    return search(this.start(this.market.eligible.filter((other) => other !== agent)));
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

  private start(left: readonly number[]): State {
    return { information: FloatInformation.identity(this.market.vectors), left, taken: [] };
  }

  private take({ information, left, taken }: State, agent: number): State {
    const next = information.clone();
    next.add(agent);
    return { information: next, left: left.filter((other) => other !== agent), taken: [...taken, agent] };
  }

  private gain({ information }: State, agent: number): Interval {
    const { lo, hi } = around(information.gain(agent), information.error);
    return { lo: Math.max(0, below(lo - this.gainSlack)), hi: above(hi + this.gainSlack) };
  }

  private limit({ information }: State, gain: Interval): Interval {
    const value = around(information.value, information.error);
    const half = this.market.budget / 2;
    return { lo: below(half / (1 + value.hi / gain.lo)) || 0, hi: above(half / (1 + value.lo / gain.hi)) };
  }

  /** One of each kind of those who might come first. `role` tells apart twins whom the question does. */
  private options(state: State, role: (agent: number) => string): Option[] {
    const { costs } = this.market;
    // Free agents are all accepted, first and in any order, so one order stands for all.
    const free = state.left.find((agent) => costs[agent] === 0);
    if (free !== undefined)
      return [{ agent: free, gain: this.gain(state, free), mayAccept: true, mayRefuse: false }];

    const entries = state.left.map((agent) => ({
      agent,
      gain: this.gain(state, agent),
      cost: { lo: Math.max(0, below(costs[agent]) - this.bidSlack), hi: above(costs[agent] + this.bidSlack) },
    }));
    const floor = entries.reduce((most, { gain, cost }) => Math.max(most, below(gain.lo / cost.hi)), 0);
    const leaders = entries.filter(({ gain, cost }) => above(gain.hi / cost.lo) >= floor);
    const distinct = new Map(
      leaders.toReversed().map((entry) => [`${this.twinOf.get(entry.agent)} ${role(entry.agent)}`, entry]),
    );
    return [...distinct.values()].map(({ agent, gain, cost }) => {
      const limit = this.limit(state, gain);
      return { agent, gain, mayAccept: cost.lo <= limit.hi, mayRefuse: cost.hi >= limit.lo };
    });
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
      const shape = isAlone ? `alone ${row.filter((entry) => entry !== 0).map(Math.abs)}` : row;
      this.twinOf.set(agent, `${instance.costs[agent]} ${shape}`);
    }
  }
}
