// The three values as callbacks, in plain float64. This folder shares no code with the rest of the package.

export interface Instance {
  readonly budget: number;
  readonly costs: number[];
  readonly features: number[][];
  readonly seed?: number;
}

export interface Outcome {
  winners: number[];
  payments: number[];
}

/** What a set of agents is worth. */
export type Value = (agents: readonly number[]) => number;

/** A mechanism for any monotone submodular value. */
export type Rule = (instance: Instance, value: Value) => Outcome;

function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** ln det(I + Σ xxᵀ), by Cholesky on the Gram matrix. Calls mostly share a prefix with the last one, so its rows are kept. */
function information(features: number[][]): Value {
  const rows: { agent: number; entries: number[]; pivot: number; total: number }[] = [];
  return (agents) => {
    agents.forEach((agent, k) => {
      if (rows[k]?.agent === agent) return;
      rows.length = k;
      const entries: number[] = [];
      for (const row of rows)
        entries.push((dot(features[agent], features[row.agent]) - dot(entries, row.entries)) / row.pivot);
      const leverage = dot(features[agent], features[agent]) - dot(entries, entries);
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

function additive(features: number[][]): Value {
  return (agents) => agents.reduce((sum, agent) => sum + features[agent][0], 0);
}

function coverage(features: number[][]): Value {
  return (agents) =>
    (features[0] ?? []).reduce(
      (sum, _, k) => sum + agents.reduce((most, agent) => Math.max(most, features[agent][k]), 0),
      0,
    );
}

export const VALUES = { information, additive, coverage } as const;

/** A rule as `--impl` takes it. */
export function under(kind: keyof typeof VALUES, rule: Rule): (instance: Instance) => Outcome {
  return (instance) => rule(instance, VALUES[kind](instance.features));
}

/** Those who bid at most the budget and are worth something, and the first of the most valuable among them. */
export function entrants(
  { budget, costs }: Instance,
  value: Value,
): { agents: number[]; star?: number; starValue: number } {
  const alone = costs.map((_, agent) => value([agent]));
  const agents = [...costs.keys()].filter((agent) => costs[agent] <= budget && alone[agent] > 0);
  const star = agents.reduce((best, agent) => (alone[agent] > alone[best] ? agent : best), agents[0]);
  return { agents, star, starValue: alone[star] ?? 0 };
}

/** The outcome in which these agents win, and are paid these amounts. */
export function paid({ costs }: Instance, prices: Iterable<readonly [number, number]>): Outcome {
  const amounts = new Map(prices);
  return { winners: [...amounts.keys()], payments: costs.map((_, agent) => amounts.get(agent) ?? 0) };
}
