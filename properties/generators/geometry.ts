import type { ValueKind } from '../../src/model/instance.js';
import { axis, lengthOf, listOf, round, sum, withoutEmptyColumns } from '../formats/plain-instance.js';
import type { Dice } from './dice.js';

type Rows = number[][];

/** How to make and change features under one value, in terms of what each agent is worth alone. */
export interface Geometry {
  readonly value: ValueKind;
  /** No agent is worth more than `mostWorth`, and the best is worth at least `leastBest`. */
  readonly mostWorth: number;
  readonly leastBest: number;
  worth(row: readonly number[]): number;
  /** Agents of about these worths, who overlap as much as chance has it, or else for certain. */
  draw(dice: Dice, worths: readonly number[], mustOverlap?: boolean): Rows;
  /** Multiplies the worth of each of `agents` by `factor`. */
  resize(rows: Rows, agents: readonly number[], factor: number): Rows;
  /** Gives `agent`, who may be one past the last, a row that overlaps nobody's. */
  apart(rows: Rows, agent: number, worth: number): Rows;
  /** Changes whom `agent` overlaps, by about `amount`. */
  turn(dice: Dice, rows: Rows, agent: number, amount: number): Rows;
}

/** Enough for a search to settle to a part in a million, and short to send. */
export function tidy(value: number): number {
  return round(value, 8);
}

function onNewColumn(rows: Rows, agent: number, entry: number): Rows {
  const width = rows[0]?.length ?? 0;
  return withoutEmptyColumns(rows.map((row) => [...row, 0]).toSpliced(agent, 1, axis(width + 1, width, entry)));
}

function lengthFor(worth: number): number {
  return Math.min(1 - 1e-7, Math.sqrt(Math.expm1(worth)));
}

function withWorth(row: readonly number[], worth: number): number[] {
  const factor = lengthFor(worth) / (lengthOf(row) || 1);
  return row.map((entry) => entry && tidy(entry * factor));
}

const information: Geometry = {
  value: 'information',
  mostWorth: Math.LN2,
  leastBest: 1e-3,
  worth: (row) => Math.log1p(lengthOf(row) ** 2),
  draw(dice, worths, mustOverlap) {
    const n = worths.length;
    const isOnAxes = !mustOverlap && dice.chance(0.4);
    const d =
      n <= 16 && isOnAxes && dice.chance(0.7)
        ? n
        : dice.integer(mustOverlap ? 2 : 1, Math.max(2, Math.min(n, dice.pick([3, 6]))));
    return worths.map((worth, agent) =>
      withWorth(isOnAxes ? axis(d, agent % d) : listOf(d, () => dice.gaussian()), worth),
    );
  },
  resize: (rows, agents, factor) =>
    rows.map((row, agent) => (agents.includes(agent) ? withWorth(row, information.worth(row) * factor) : row)),
  apart: (rows, agent, worth) => onNewColumn(rows, agent, tidy(lengthFor(worth))),
  turn(dice, rows, agent, amount) {
    const [row, other] = [rows[agent], dice.pick(rows)];
    const toward = dice.chance(0.5)
      ? other.map((entry) => entry / (lengthOf(other) || 1))
      : row.map(() => dice.gaussian());
    const step = amount * dice.sign() * lengthOf(row);
    return rows.with(
      agent,
      withWorth(
        row.map((entry, k) => entry + step * toward[k]),
        information.worth(row),
      ),
    );
  },
};

const additive: Geometry = {
  value: 'additive',
  mostWorth: 1e4,
  leastBest: 1e-2,
  worth: sum,
  draw: (_, worths) => worths.map((worth) => [tidy(worth)]),
  resize: (rows, agents, factor) =>
    rows.map((row, agent) => (agents.includes(agent) ? [tidy(row[0] * factor)] : row)),
  apart: (rows, agent, worth) => rows.toSpliced(agent, 1, [tidy(worth)]),
  turn: (_, rows, agent, amount) => additive.resize(rows, [agent], 1 + amount),
};

function withWeights(rows: Rows, factor: (element: number) => number): Rows {
  const factors = rows[0].map((_, element) => factor(element));
  return rows.map((row) =>
    row.map((weight, element) => (weight && factors[element] !== 1 ? tidy(weight * factors[element]) : weight)),
  );
}

/** An element keeps one weight for all who cover it, so a change to one agent's worth touches those whom she overlaps. */
const coverage: Geometry = {
  ...additive,
  value: 'coverage',
  draw(dice, worths, mustOverlap) {
    const n = worths.length;
    if (mustOverlap && n <= 7) {
      // A Venn diagram: an element of her own for each agent, and one for most pairs.
      const pairs = worths.flatMap((_, a) => listOf(a, (b) => [a, b])).filter(() => dice.chance(0.75));
      const shared = pairs.map(([a, b]) => (Math.min(worths[a], worths[b]) * dice.magnitude(0.05, 1.6)) / n);
      return worths.map((worth, agent) => {
        const row = pairs.map((pair, k) => (pair.includes(agent) ? tidy(shared[k]) : 0));
        return [...row, ...axis(n, agent, tidy(Math.max(0.05 * worth, worth - sum(row))))];
      });
    }
    if (!mustOverlap && n <= 16 && dice.chance(0.3))
      return worths.map((worth, agent) => axis(n, agent, tidy(worth)));
    const elements = dice.integer(Math.min(30, Math.ceil(n / 2) + 1), Math.min(40, 2 * n + 2));
    const most = Math.max(...worths);
    const share = Math.max(1.5 / elements, dice.between(0.1, 0.6));
    const isEven = dice.chance(0.3);
    const weights = listOf(elements, () =>
      tidy((most / (share * elements)) * (isEven ? 1 : dice.magnitude(0.2, 2))),
    );
    return worths.map((worth) => {
      const own = dice.integer(0, elements - 1);
      return weights.map((weight, element) =>
        element === own || dice.chance((share * worth) / most) ? weight : 0,
      );
    });
  },
  resize: (rows, agents, factor) =>
    withWeights(rows, (element) => (agents.some((agent) => rows[agent][element] > 0) ? factor : 1)),
  apart: (rows, agent, worth) => onNewColumn(rows, agent, tidy(worth)),
  turn(dice, rows, agent, amount) {
    const element = dice.integer(0, rows[0].length - 1);
    const weight = Math.max(...rows.map((row) => row[element]));
    if (dice.chance(0.4))
      return withWeights(rows, (other) => (other === element ? (1 + amount) ** dice.sign() : 1));
    if (dice.chance(0.3) && rows[0].length < 40) {
      // A part of the element becomes one of its own, which she covers only if she did not cover the whole.
      const part = tidy((weight * amount) / (1 + amount));
      return rows.map((row, other) => [
        ...row.with(element, row[element] && tidy(weight - part)),
        row[element] > 0 !== (other === agent) ? part : 0,
      ]);
    }
    return withoutEmptyColumns(rows.with(agent, rows[agent].with(element, rows[agent][element] > 0 ? 0 : weight)));
  },
};

export function geometryOf(value: ValueKind = 'information'): Geometry {
  return { information, additive, coverage }[value];
}
