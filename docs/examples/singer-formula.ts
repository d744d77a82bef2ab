// A faulty implementation. It pays by Singer's closed formula, to which the paper points, and so misses that a
// higher bid can flip the switch.
//   npx edp-verify check --impl docs/examples/singer-formula.ts
import correct, { greedyOutcome, type Instance, type Outcome } from './float64.js';

export default function mechanism(instance: Instance): Outcome {
  const outcome = correct(instance);
  return outcome.winners.length > 1 ? greedyOutcome(instance) : outcome;
}
