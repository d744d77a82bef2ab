import { withBid } from '../../../src/model/instance.js';
import { Market } from '../../../src/value/market.js';
import {
  axis,
  inBudget,
  lengthOf,
  listOf,
  type PlainInstance,
  round,
  scaled,
  sum,
  withAgents,
} from '../../formats/plain-instance.js';
import { atLevel, levelOf, makeRoom, SHORTEST_LONGEST } from '../aim.js';
import type { Dice } from '../dice.js';
import type { Sketch } from './simplicity.js';

/** Lists ways to simplify a sketch. Each is worked out only when its turn comes, and may give nothing. */
export type Reduction = (sketch: Sketch) => (() => Sketch | undefined)[];

/** The greedy branch needs this many agents. */
export const CLIFF = 13;

function fitsUnitBall(vector: readonly number[]): boolean {
  return sum(vector.map((entry) => entry * entry)) <= 1;
}

/** Rounds toward zero where rounding to nearest would leave the unit ball. */
export function roundVector(vector: readonly number[], digits: number): number[] {
  const step = 10 ** (Math.floor(Math.log10(Math.max(...vector.map(Math.abs)) || 1)) + 1 - digits);
  const onGrid = (toWhole: (value: number) => number): number[] =>
    vector.map((entry) => round(toWhole(entry / step) * step, 12));
  return fitsUnitBall(onGrid(Math.round)) ? onGrid(Math.round) : onGrid(Math.trunc);
}

/**
 * A change as it is, and then with the market put back where it stood against the switch. Nearly any
 * simplification of a greedy market lowers L*, and without this it would only ever fall off the cliff.
 */
function keepingBranch(sketch: Sketch, change: () => Sketch | undefined): (() => Sketch | undefined)[] {
  const refit = (place: (instance: PlainInstance, level: number) => PlainInstance) => (): Sketch | undefined => {
    const changed = change();
    if (changed === undefined || changed.instance.costs.length < CLIFF) return undefined;
    const level = levelOf(Market.of(sketch.instance));
    if (level < 0.9) return undefined;
    const placed = place(makeRoom(changed.instance, Math.max(1.01, Math.min(level, 1.1))), level);
    return { ...changed, instance: { ...placed, budget: round(placed.budget, 8) } };
  };
  return [
    change,
    refit((instance) => instance),
    refit((instance, level) =>
      atLevel(instance, level < 1.02 ? level : 1.001, Math.min(1e-3, Math.abs(level - 1) / 4)),
    ),
  ];
}

const dropAgents: Reduction = (sketch) => {
  const { instance, agent } = sketch;
  const everyone = [...instance.costs.keys()];
  const without = (from: number, count: number) => (): Sketch | undefined => {
    const kept = everyone.filter((other) => other < from || other >= from + count || other === agent);
    return {
      ...sketch,
      instance: withAgents(instance, kept),
      agent: agent === undefined ? undefined : kept.indexOf(agent),
    };
  };
  const moves: ReturnType<Reduction> = [];
  for (let count = 2 ** Math.ceil(Math.log2(everyone.length + 1)); count >= 1; count /= 2) {
    for (let from = 0; from < everyone.length; from += count)
      moves.push(...keepingBranch(sketch, without(from, count)));
  }
  return moves;
};

function withFeatures(sketch: Sketch, features: number[][]): Sketch {
  const used = listOf(features[0]?.length ?? 0, (k) => k).filter((k) => features.some((row) => row[k] !== 0));
  return {
    ...sketch,
    instance: {
      ...sketch.instance,
      features: features.map((row) => (used.length ? used.map((k) => row[k]) : [0])),
    },
  };
}

const simplifyAllVectors: Reduction = (sketch) => {
  const { features } = sketch.instance;
  const n = features.length;
  const lengths = features.map(lengthOf);
  const longest = Math.max(...lengths) || 1;
  const dominant = (row: number[]): number => row.map(Math.abs).indexOf(Math.max(...row.map(Math.abs)));
  const shapes: ((row: number[], agent: number) => number[])[] = [
    (_, k) => [Math.sign(lengths[k])],
    (_, k) => axis(n, k, Math.sign(lengths[k])),
    (_, k) => [Math.sign(lengths[k]) * SHORTEST_LONGEST],
    ...[1, 2, 4].flatMap((digits): typeof shapes => [
      (_, k) => axis(n, k, round(lengths[k] / longest, digits)),
      (_, k) => [round(lengths[k], digits)],
      (_, k) => [round((lengths[k] / longest) * SHORTEST_LONGEST, digits)],
      (row, k) => axis(row.length, dominant(row), round(lengths[k], digits)),
      (row) => roundVector(row, digits),
    ]),
    (row) => scaled(row, longest <= 0.1 ? 10 : 1),
  ];
  return shapes.flatMap((shape) => keepingBranch(sketch, () => withFeatures(sketch, features.map(shape))));
};

const dropDimensions: Reduction = (sketch) => {
  const { features } = sketch.instance;
  return listOf(
    features[0]?.length ?? 0,
    (k) => () =>
      withFeatures(
        sketch,
        features.map((row) => row.with(k, 0)),
      ),
  );
};

const simplifyEachVector: Reduction = (sketch) => {
  const { features } = sketch.instance;
  return features.flatMap((row, agent) => {
    const length = lengthOf(row);
    const onNewAxis = (size: number): number[][] =>
      features.map((other, k) => (k === agent ? axis(row.length + 1, row.length, size) : [...other, 0]));
    const options = [
      () => onNewAxis(1),
      () => onNewAxis(round(length, 1)),
      () =>
        features.with(
          agent,
          axis(
            row.length,
            Math.max(
              0,
              row.findIndex((entry) => entry !== 0),
            ),
            round(length, 1),
          ),
        ),
      ...[1, 2, 3].map((digits) => () => features.with(agent, roundVector(row, digits))),
    ];
    return options.map((option) => () => withFeatures(sketch, option()));
  });
};

const simplifyAllBids: Reduction = (sketch) => {
  const { instance, otherBid } = sketch;
  const inCurrency = (budget: number, digits: number) => (): Sketch => ({
    ...sketch,
    instance: inBudget(instance, budget, digits),
    otherBid: otherBid && round((otherBid * budget) / instance.budget, Math.max(digits, 6)),
  });
  const typical = instance.costs.toSorted((a, b) => a - b)[instance.costs.length >> 1];
  const nearHundred = round(instance.budget / 10 ** Math.round(Math.log10(instance.budget) - 2), 15);
  const levelled = instance.costs.map((cost, agent) => (agent === sketch.agent ? cost : round(typical, 1)));
  return [
    ...[1, 2, 3, 4, 6].map((digits) => inCurrency(100, digits)),
    inCurrency(nearHundred, 12),
    ...keepingBranch(sketch, () => ({ ...sketch, instance: { ...instance, costs: levelled } })),
    ...[1, 2, 3].flatMap((digits) => keepingBranch(sketch, inCurrency(instance.budget, digits))),
  ];
};

/** Rounder numbers near `value`, on both sides, since a violation often ends just to one side of it. */
function rounder(value: number): number[] {
  return [1, 2, 3, 4, 5, 6, 8].flatMap((digits) => {
    const step = 10 ** (Math.floor(Math.log10(value || 1)) + 1 - digits);
    return [Math.floor, Math.ceil].map((toWhole) => round(toWhole(value / step) * step, 12));
  });
}

const simplifyEachNumber: Reduction = (sketch) => {
  const { instance, otherBid } = sketch;
  const changing = (change: Partial<PlainInstance>) => (): Sketch => ({
    ...sketch,
    instance: { ...instance, ...change },
  });
  const popularity = (cost: number): number => instance.costs.filter((other) => other === cost).length;
  const common = instance.costs.reduce((a, b) => (popularity(b) > popularity(a) ? b : a), 1);
  const slacks = [0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8];
  return [
    ...[100, ...rounder(instance.budget)].map((budget) => changing({ budget })),
    ...slacks.flatMap((slack) => [changing({ delta: slack }), changing({ epsilon: slack })]),
    ...instance.costs.flatMap((cost, agent) =>
      [common, 1, ...rounder(cost)].map((bid) => changing(withBid(instance, agent, bid))),
    ),
    ...(otherBid === undefined ? [] : [1, ...rounder(otherBid)].map((bid) => () => ({ ...sketch, otherBid: bid }))),
  ];
};

/** A market that a person might have written down: whole bids, a budget of 100, and vectors on axes. */
export function tidyMarket(dice: Dice, agents: number): PlainInstance {
  const [dimensions, lengths] = dice.pick<[number, number[]]>([
    [agents, [1]],
    [agents, [1, 1, 1, 0.9]],
    [agents - 1, [1]],
    [dice.integer(1, 4), [0.1]],
  ]);
  const dearest = dice.integer(4, 14);
  return {
    budget: 100,
    costs: listOf(agents, () => dice.integer(1, dearest)),
    features: listOf(agents, (agent) => axis(dimensions, agent % dimensions, dice.pick(lengths))),
    delta: 0.01,
    epsilon: 1e-4,
  };
}

/** The boldest first. */
export const REDUCTIONS: readonly Reduction[] = [
  dropAgents,
  simplifyAllVectors,
  simplifyAllBids,
  dropDimensions,
  simplifyEachVector,
  simplifyEachNumber,
];

/** A reduction must not make an instance harder for float64 than the generators would. */
export function isWithinReach({ features, budget, delta }: PlainInstance): boolean {
  return features.every(fitsUnitBall) && budget > 1e-90 && budget < 1e90 && delta > 1e-90;
}
