import { exactSum } from '../../src/numeric/decimal.js';
import { below } from '../../src/numeric/interval.js';
import { searchOptimum } from '../../src/optimum/branch-and-bound.js';
import { goodAffordableSet } from '../../src/optimum/heuristic.js';
import { worthOf } from '../../src/value/value.js';
import type { PropertyName } from '../formats/property-names.js';
import { show, showSet } from '../laws/amounts.js';
import { gainFromLying } from '../laws/delta-truthfulness.js';
import type { Evidence, Observation } from '../laws/evidence.js';

/** How bad an instance is. The score is a proved lower bound. */
export interface Measure {
  readonly score: number;
  readonly message: string;
  /** No step leads up from here, so a climb must not be drawn in. */
  readonly isDeadEnd?: boolean;
  readonly witness?: readonly number[];
  readonly agent?: number;
  readonly lie?: number;
}

export interface Target {
  /** The property that bounds the score. */
  readonly property: PropertyName;
  /** `isFinal` allows slow work, once, on the best instance. */
  measure(evidence: Evidence, base: Observation, tolerance: number, isFinal: boolean): Measure;
}

/** Stands for the ratio where the winners are worth nothing, as JSON has no infinity. */
const UNBOUNDED = 1e300;

export const TARGETS = {
  ratio: {
    property: 'approximation',
    measure(_, { market, outcome: { winners } }, _tolerance, isFinal) {
      const found = isFinal ? [searchOptimum(market, { shouldStop: (nodes) => nodes >= 5000 }).set] : [];
      const [best] = [goodAffordableSet(market).set, ...found]
        .map((set) => ({ set: set.sort((a, b) => a - b), value: worthOf(market.value, set).lo }))
        .sort((a, b) => b.value - a.value);
      const achieved = worthOf(market.value, winners);
      const score = achieved.lo === 0 && best.value > 0 ? UNBOUNDED : Math.max(0, below(best.value / achieved.hi));
      const worth = `the affordable set ${showSet(best.set)} is worth ${show(best.value, 8)}, and the winners ${showSet(winners)} ${show(achieved.lo, 8)}`;
      return {
        score,
        witness: best.set,
        message: `OPT / V(winners) is ${score === UNBOUNDED ? 'unbounded' : `at least ${show(score, 8)}`}: ${worth}.`,
      };
    },
  },
  spend: {
    property: 'budget-feasibility',
    measure(_, { market, outcome: { winners, payments = [] } }) {
      const total = exactSum(payments);
      const score = Math.min(UNBOUNDED, total.times(1 / market.budget).toNumber());
      // A lone i* takes the whole budget, which would end every climb before the greedy is explored.
      return {
        score,
        isDeadEnd: winners.length === 1 && score <= 1,
        message: `The payments add up to ${show(total)}, which is ${show(100 * score, 8)}% of the budget.`,
      };
    },
  },
  gain: {
    property: 'delta-truthfulness',
    measure({ curves }, base, tolerance) {
      let best: Measure = { score: 0, message: 'No lie that was tried gained anything.' };
      for (const { agent, points } of curves) {
        for (const lying of points.filter(({ outcome }) => outcome.payments !== undefined)) {
          const gain = gainFromLying(agent, base, lying);
          const score = Math.min(UNBOUNDED, gain / base.market.budget);
          if (score <= Math.max(best.score, tolerance)) continue;
          const lie = lying.instance.costs[agent];
          const message = `Agent ${agent}, whose cost is ${base.instance.costs[agent]}, gains ${show(gain)} by bidding ${lie}: ${show(100 * score, 8)}% of the budget.`;
          best = { score, message, agent, lie };
        }
      }
      return best;
    },
  },
} as const satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;
