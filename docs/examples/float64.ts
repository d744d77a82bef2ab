// The mechanism in plain float64, as one might write it from the paper.
//   npx edp-verify check --impl docs/examples/float64.ts
import { LuDecomposition, Matrix } from 'ml-matrix';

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

/** The dot product of `y` with one row of a matrix that is stored flat. */
function rowDot(matrix: Float64Array, row: number, y: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < y.length; k++) sum += matrix[row * y.length + k] * y[k];
  return sum;
}

/** Weights on the agents, with A⁻¹, ln det A and each xᵀA⁻¹x kept current by rank-one updates. */
class Design {
  private constructor(
    private readonly size: number,
    private readonly vectors: Float64Array,
    private readonly inverted: Float64Array,
    readonly weights: number[],
    readonly leverages: number[],
    public logDet: number,
  ) {}

  /** Factors A once, which beats an update for each agent. */
  static of(features: number[][], weights: number[]): Design {
    const size = features[0].length;
    const used = [...features.keys()].filter((i) => weights[i] > 0);
    const rows = new Matrix(used.map((i) => features[i].map((entry) => entry * Math.sqrt(weights[i]))));
    const lu = new LuDecomposition(rows.transpose().mmul(rows).add(Matrix.eye(size)));
    const inverted = Float64Array.from(lu.solve(Matrix.eye(size)).to1DArray());
    const design = new Design(
      size,
      Float64Array.from(features.flat()),
      inverted,
      weights,
      [],
      Math.log(lu.determinant),
    );
    for (const i of features.keys()) design.leverages.push(design.overlap(i, i));
    return design;
  }

  static empty(features: number[][]): Design {
    const size = features[0].length;
    const identity = new Float64Array(size * size);
    for (let k = 0; k < size; k++) identity[k * size + k] = 1;
    const leverages = features.map((x) => dot(x, x));
    return new Design(
      size,
      Float64Array.from(features.flat()),
      identity,
      features.map(() => 0),
      leverages,
      0,
    );
  }

  copy(): Design {
    return new Design(
      this.size,
      this.vectors,
      this.inverted.slice(),
      [...this.weights],
      [...this.leverages],
      this.logDet,
    );
  }

  /** xᵢᵀA⁻¹xⱼ. */
  overlap(i: number, j: number): number {
    return rowDot(this.vectors, i, this.solve(j));
  }

  set(agent: number, weight: number): void {
    const { size, vectors, leverages, inverted } = this;
    const change = weight - this.weights[agent];
    const y = this.solve(agent);
    const scale = change / (1 + change * leverages[agent]);
    this.logDet += Math.log1p(change * leverages[agent]);
    this.weights[agent] = weight;
    for (let j = 0; j < leverages.length; j++) {
      const overlap = rowDot(vectors, j, y);
      leverages[j] -= scale * overlap * overlap;
    }
    for (let r = 0; r < size; r++) for (let c = 0; c < size; c++) inverted[r * size + c] -= scale * y[r] * y[c];
  }

  private solve(agent: number): Float64Array {
    const x = this.vectors.subarray(agent * this.size, (agent + 1) * this.size);
    const y = new Float64Array(this.size);
    for (let r = 0; r < y.length; r++) y[r] = rowDot(this.inverted, r, x);
    return y;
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

/** Whether L* over `agents` reaches `target`. Moves money in `design` from the worst agent to the best until that is clear. */
function reaches(
  { budget, costs, delta, epsilon }: Instance,
  design: Design,
  agents: number[],
  target: number,
): boolean {
  const { weights, leverages: q } = design;
  const paying = agents.filter((i) => costs[i] > 0);
  const worst = (): number =>
    paying.reduce((j, i) => (weights[i] > 0 && (j < 0 || q[i] / costs[i] < q[j] / costs[j]) ? i : j), -1);
  const best = (): number =>
    paying.reduce((j, i) => (weights[i] < 1 && (j < 0 || q[i] / costs[i] > q[j] / costs[j]) ? i : j), -1);
  // After a raised bid, the design costs too much.
  for (let excess = dot(weights, costs) - budget; excess > 1e-14 * budget; excess = dot(weights, costs) - budget) {
    const i = worst();
    design.set(i, Math.max(0, weights[i] - excess / costs[i]));
  }
  // Within ε, and fine enough that a change of δ in one bid stands out.
  const accuracy = Math.max(1e-13 * target, Math.min(epsilon, (1e-3 * target * delta) / budget));

  for (let step = 0; design.logDet < target; step++) {
    if (step % 8 === 0) {
      const corner = knapsack(agents, q, costs, budget);
      const gap = agents.reduce((sum, i) => sum + q[i] * (corner[i] - weights[i]), 0);
      if (design.logDet + gap < target || gap < accuracy) return false;
    }
    const [up, down] = [best(), worst()];
    const [a, b] = [q[up] / costs[up], q[down] / costs[down]];
    if (!(a > b * (1 + 1e-14))) return false;
    const overlap = design.overlap(up, down) ** 2 / (costs[up] * costs[down]);
    const [room, stock] = [(1 - weights[up]) * costs[up], weights[down] * costs[down]];
    const money = Math.min(room, stock, (a - b) / (2 * Math.max(0, a * b - overlap)));
    design.set(up, money === room ? 1 : weights[up] + money / costs[up]);
    design.set(down, money === stock ? 0 : weights[down] - money / costs[down]);
  }
  return true;
}

/** Runs the greedy over `agents`. Returns its winners, and the most that `outsider` could have bid to join them. */
function greedy(
  { budget, costs }: Instance,
  design: Design,
  agents: number[],
  outsider = -1,
): { winners: number[]; threshold: number } {
  const gain = (i: number): number => Math.log1p(design.leverages[i]);
  const limit = (i: number): number => ((budget / 2) * gain(i)) / (design.logDet + gain(i));
  const left = agents.filter((i) => i !== outsider);
  const winners: number[] = [];
  let threshold = 0;
  for (;;) {
    let [next, bestRatio] = [-1, -1];
    for (const i of left) {
      const ratio = gain(i) / costs[i];
      if (ratio <= bestRatio) continue;
      next = i;
      bestRatio = ratio;
    }
    if (outsider >= 0)
      threshold = Math.max(threshold, Math.min(limit(outsider), next < 0 ? Infinity : gain(outsider) / bestRatio));
    if (next < 0 || costs[next] > limit(next)) return { winners, threshold };
    winners.push(next);
    left.splice(left.indexOf(next), 1);
    design.set(next, 1);
  }
}

function eligibleAgents({ budget, costs, features }: Instance): number[] {
  return [...costs.keys()].filter((i) => costs[i] <= budget && features[i].some((entry) => entry !== 0));
}

/** The greedy's winners, each paid by Singer's formula: the greedy is run again without her. */
export function greedyOutcome(instance: Instance): Outcome {
  const agents = eligibleAgents(instance);
  const start = Design.empty(instance.features);
  const { winners } = greedy(instance, start.copy(), agents);
  const payments = instance.costs.map(() => 0);
  for (const i of winners) payments[i] = greedy(instance, start.copy(), agents, i).threshold;
  return { winners, payments };
}

export default function mechanism(instance: Instance): Outcome {
  const { budget, costs, features, delta } = instance;
  const unpaid = costs.map(() => 0);
  const agents = eligibleAgents(instance);
  if (agents.length === 0) return { winners: [], payments: unpaid };

  const norms = features.map((x) => dot(x, x));
  const star = agents.reduce((best, i) => (norms[i] > norms[best] ? i : best));
  const rivals = agents.filter((i) => i !== star);
  const target = C * Math.log1p(norms[star]);
  const alone = { winners: [star], payments: unpaid.with(star, budget) };
  if (rivals.length < C) return alone;
  const relaxed = Design.of(features, knapsack(rivals, norms, costs, budget));
  if (!reaches(instance, relaxed, rivals, target)) return alone;

  const { winners, payments } = greedyOutcome(instance);
  for (const i of winners) {
    // L is concave, so the design scaled down to the budget keeps that share of its value. Often that is enough.
    const staysGreedy = (bid: number): boolean =>
      relaxed.logDet * budget >= target * (budget + relaxed.weights[i] * (bid - costs[i])) ||
      reaches({ ...instance, costs: costs.with(i, bid) }, relaxed.copy(), rivals, target);
    let [low, high] = [costs[i], payments[i]];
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
