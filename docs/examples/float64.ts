// The mechanism in plain float64, as one might write it from the paper.
//   npx edp-verify check --impl docs/examples/float64.ts
import { inverse, LuDecomposition, Matrix } from 'ml-matrix';

export interface Instance {
  budget: number;
  costs: number[];
  features: number[][];
  delta: number;
  epsilon: number;
}

export interface Outcome {
  winners: number[];
  payments: number[];
}

const { E } = Math;
const C: number = (8 * E - 1 + Math.sqrt(64 * E * E - 24 * E + 9)) / (2 * (E - 1));

function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** A⁻¹ and every agent's xᵀA⁻¹x, kept current by rank-one updates. */
class Information {
  readonly leverages: number[];

  constructor(
    private readonly features: number[][],
    private readonly inverted: number[][] = Matrix.eye(features[0].length).to2DArray(),
    public logDet = 0,
  ) {
    this.leverages = features.map((x) => dot(x, logDet === 0 ? x : this.solve(x)));
  }

  solve(x: number[]): number[] {
    return this.inverted.map((row) => dot(row, x));
  }

  add(agent: number, weight: number): void {
    const { features, leverages, inverted } = this;
    const y = this.solve(features[agent]);
    const scale = weight / (1 + weight * leverages[agent]);
    this.logDet += Math.log1p(weight * leverages[agent]);
    for (let j = 0; j < features.length; j++) leverages[j] -= scale * dot(features[j], y) ** 2;
    for (let r = 0; r < y.length; r++) for (let c = 0; c < y.length; c++) inverted[r][c] -= scale * y[r] * y[c];
  }
}

/** Spends the budget on the best gain per cost first. */
function knapsack(agents: number[], gains: number[], costs: number[], budget: number): number[] {
  const weights = costs.map(() => 0);
  let left = budget;
  for (const i of agents.toSorted((a, b) => costs[a] * gains[b] - costs[b] * gains[a])) {
    weights[i] = costs[i] <= left ? 1 : left / costs[i];
    left = Math.max(0, left - costs[i]);
  }
  return weights;
}

/** Whether L* over `agents` reaches `target`: moves money from the worst agent to the best until that is clear. */
function reaches({ budget, costs, features, delta, epsilon }: Instance, agents: number[], target: number): boolean {
  const weights = knapsack(
    agents,
    features.map((x) => dot(x, x)),
    costs,
    budget,
  );
  const rows = agents
    .filter((i) => weights[i] > 0)
    .map((i) => features[i].map((entry) => entry * Math.sqrt(weights[i])));
  const matrix = new Matrix(rows).transpose().mmul(new Matrix(rows)).add(Matrix.eye(features[0].length));
  const logDet = new LuDecomposition(matrix).upperTriangularMatrix
    .diag()
    .reduce((sum, u) => sum + Math.log(Math.abs(u)), 0);
  const information = new Information(features, inverse(matrix).to2DArray(), logDet);
  const q = information.leverages;
  // Within ε, and fine enough that a change of δ in one bid stands out.
  const accuracy = Math.max(1e-13 * target, Math.min(epsilon, (1e-3 * target * delta) / budget));
  const paying = agents.filter((i) => costs[i] > 0);

  for (let step = 0; information.logDet < target; step++) {
    if (step % 8 === 0) {
      const best = knapsack(agents, q, costs, budget);
      const gap = agents.reduce((sum, i) => sum + q[i] * (best[i] - weights[i]), 0);
      if (information.logDet + gap < target || gap < accuracy) return false;
    }
    let [up, down] = [-1, -1];
    for (const i of paying) {
      if (weights[i] < 1 && (up < 0 || q[i] / costs[i] > q[up] / costs[up])) up = i;
      if (weights[i] > 0 && (down < 0 || q[i] / costs[i] < q[down] / costs[down])) down = i;
    }
    const [a, b] = [q[up] / costs[up], q[down] / costs[down]];
    if (!(a > b * (1 + 1e-14))) return false;
    const overlap = dot(features[down], information.solve(features[up])) ** 2 / (costs[up] * costs[down]);
    const [room, stock] = [(1 - weights[up]) * costs[up], weights[down] * costs[down]];
    const money = Math.min(room, stock, (a - b) / (2 * Math.max(0, a * b - overlap)));
    information.add(up, money / costs[up]);
    information.add(down, -money / costs[down]);
    weights[up] = money === room ? 1 : weights[up] + money / costs[up];
    weights[down] = money === stock ? 0 : weights[down] - money / costs[down];
  }
  return true;
}

/** Runs the greedy over `agents`. Returns its winners, and the most that `outsider` could have bid to join them. */
export function greedy(
  { budget, costs, features }: Instance,
  agents: number[],
  outsider = -1,
): { winners: number[]; threshold: number } {
  const information = new Information(features);
  const gain = (i: number): number => Math.log1p(information.leverages[i]);
  const limit = (i: number): number => ((budget / 2) * gain(i)) / (information.logDet + gain(i));
  const left = agents.filter((i) => i !== outsider);
  const winners: number[] = [];
  let threshold = 0;
  for (;;) {
    let [next, bestRatio] = [-1, -1];
    for (const i of left) {
      const ratio = gain(i) / costs[i];
      if (ratio > bestRatio) [next, bestRatio] = [i, ratio];
    }
    if (outsider >= 0)
      threshold = Math.max(threshold, Math.min(limit(outsider), next < 0 ? Infinity : gain(outsider) / bestRatio));
    if (next < 0 || costs[next] > limit(next)) return { winners, threshold };
    winners.push(next);
    left.splice(left.indexOf(next), 1);
    information.add(next, 1);
  }
}

export function eligibleAgents({ budget, costs, features }: Instance): number[] {
  return [...costs.keys()].filter((i) => costs[i] <= budget && features[i].some((entry) => entry !== 0));
}

export default function mechanism(instance: Instance): Outcome {
  const { budget, costs, features, delta } = instance;
  const payments = costs.map(() => 0);
  const agents = eligibleAgents(instance);
  if (agents.length === 0) return { winners: [], payments };

  const norms = features.map((x) => dot(x, x));
  const star = agents.reduce((best, i) => (norms[i] > norms[best] ? i : best));
  const rivals = agents.filter((i) => i !== star);
  const target = C * Math.log1p(norms[star]);
  if (rivals.length < C || !reaches(instance, rivals, target))
    return { winners: [star], payments: payments.with(star, budget) };

  const { winners } = greedy(instance, agents);
  for (const i of winners) {
    const staysGreedy = (bid: number): boolean =>
      reaches({ ...instance, costs: costs.with(i, bid) }, rivals, target);
    let [low, high] = [costs[i], greedy(instance, agents, i).threshold];
    // A bid that flips the switch loses too, so the payment may have to stop short of the greedy's threshold.
    if (i === star || staysGreedy(high)) low = high;
    while (high - low > Math.max(delta / 4, 1e-12 * budget)) {
      const middle = (low + high) / 2;
      if (staysGreedy(middle)) low = middle;
      else high = middle;
    }
    payments[i] = low;
  }
  return { winners, payments };
}
