// A budget-feasible auction for edp-verify. `npx edp-verify check` holds it to the claims in edp.config.ts.
// For an additive or a coverage value, pass that function at the end of this file, and name it in the config.

export interface Instance {
  budget: number;
  costs: number[];
  features: number[][];
  delta: number;
  epsilon: number;
  /** Only with --randomized: draw every coin from it. */
  seed?: number;
}

/** What a set of agents is worth. */
type Value = (agents: number[]) => number;

/** Replace this one, TripleEagle, with yours. It returns each winner's payment, by her zero-based index. */
function mechanism({ budget, costs }: Instance, value: Value): Map<number, number> {
  const agents = [...costs.keys()].filter((agent) => costs[agent] <= budget && value([agent]) > 0);
  if (agents.length === 0) return new Map();
  const star = agents.reduce((best, agent) => (value([agent]) > value([best]) ? agent : best));
  const best = value([star]);
  const prices = new Map<number, number>();
  let worth = 0;
  const offer = (agent: number, divisor: number): void => {
    const grown = value([...prices.keys(), agent]);
    const price = (budget * Math.max(0, grown - worth)) / divisor;
    if (costs[agent] > price) return;
    prices.set(agent, price);
    worth = grown;
  };
  const waiting = agents.filter((agent) => agent !== star);
  while (worth < best && waiting.length > 0) offer(waiting.shift() as number, Math.sqrt(6) * best);
  if (worth < best) return new Map([[star, budget]]);
  for (const agent of [...waiting, star].sort((a, b) => a - b)) offer(agent, worth + Math.sqrt(6) * best);
  // The latest to join are kept, as far as the budget goes.
  let total = [...prices.values()].reduce((sum, price) => sum + price, 0);
  for (const [agent, price] of prices) {
    if (total <= budget) break;
    prices.delete(agent);
    total -= price;
  }
  return prices;
}

const dot = (a: number[], b: number[]): number => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

/** ln det(I + Σ xxᵀ), by Cholesky on the Gram matrix. The rows of the last call are kept as far as they still hold. */
export function information(features: number[][]): Value {
  const rows: { agent: number; entries: number[]; pivot: number; total: number }[] = [];
  return (agents) => {
    agents.forEach((agent, k) => {
      if (rows[k]?.agent === agent) return;
      rows.length = k;
      const [x, entries]: number[][] = [features[agent], []];
      for (const row of rows) entries.push((dot(x, features[row.agent]) - dot(entries, row.entries)) / row.pivot);
      const leverage = dot(x, x) - dot(entries, entries);
      rows.push({
        agent,
        entries,
        pivot: Math.sqrt(1 + leverage),
        total: (rows[k - 1]?.total ?? 0) + Math.log1p(leverage),
      });
    });
    return rows[agents.length - 1]?.total ?? 0;
  };
}

export function additive(features: number[][]): Value {
  return (agents) => agents.reduce((sum, agent) => sum + features[agent][0], 0);
}

export function coverage(features: number[][]): Value {
  return (agents) =>
    features[0].reduce((sum, _, k) => sum + Math.max(0, ...agents.map((agent) => features[agent][k])), 0);
}

export default function auction(instance: Instance): { winners: number[]; payments: number[] } {
  const paid = mechanism(instance, information(instance.features));
  return { winners: [...paid.keys()], payments: instance.costs.map((_, agent) => paid.get(agent) ?? 0) };
}
