// A faulty implementation. It pays by Singer's closed formula, to which the paper points, and so misses that a
// higher bid can flip the switch.
//   npx edp-verify check --impl docs/examples/singer-formula.ts
import correct, { eligibleAgents, greedy, type Instance, type Outcome } from './float64.js';

export default function mechanism(instance: Instance): Outcome {
  const { winners, payments } = correct(instance);
  if (winners.length > 1)
    for (const i of winners) payments[i] = greedy(instance, eligibleAgents(instance), i).threshold;
  return { winners, payments };
}
