import { above, below, UNIT_ROUNDOFF } from '../numeric/interval.js';
import { FloatInformation } from '../value/information/float-information.js';
import type { Market } from '../value/market.js';

/**
 * An affordable set, quickly: the better of the best single agent and the greedy that fills the budget.
 * Its value, given here in float64, is a lower bound on OPT and usually close to it.
 */
export function goodAffordableSet({ vectors, costs, budget, eligible }: Market): { set: number[]; value: number } {
  const information = FloatInformation.identity(vectors);
  const set: number[] = [];
  const sumError = 1 + 2 * eligible.length * UNIT_ROUNDOFF;
  const ceilings = costs.map(() => Infinity);
  let spent = 0;
  for (let free = [...eligible]; free.length > 0; ) {
    let best = free[0];
    for (const agent of free) {
      if (agent !== best && ceilings[agent] <= ceilings[best]) continue;
      ceilings[agent] = information.gain(agent) / costs[agent];
      if (ceilings[agent] > ceilings[best]) best = agent;
    }
    information.add(best);
    set.push(best);
    spent += costs[best];
    free = free.filter((agent) => agent !== best && above((spent + costs[agent]) * sumError) <= below(budget));
  }
  const longest = eligible.reduce((a, b) => (vectors.squaredNorms[b] > vectors.squaredNorms[a] ? b : a), set[0]);
  const alone = Math.log1p(vectors.squaredNorms[longest] ?? 0);
  return alone > information.value ? { set: [longest], value: alone } : { set, value: information.value };
}
