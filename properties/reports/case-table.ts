import { type Outcome, withBid } from '../../src/model/instance.js';
import type { Counterexample, SavedClaims } from '../formats/counterexample.js';
import { areEqual, dimensionsOf, type PlainInstance } from '../formats/plain-instance.js';
import { show } from '../laws/amounts.js';
import { LAWS } from '../laws/catalogue.js';
import { hasConformance } from '../laws/claims.js';
import type { Probe } from '../laws/evidence.js';
import { printingFor } from '../settings/catalogue.js';
import { referenceOutcome } from '../subjects/reference.js';
import { plural } from './text.js';

const MOST_ROWS = 24;
const MOST_ROWS_OF_SUMMARY = 6;

/** A case as a table. `outcomes` are the subject's: on `instance`, and where `agent` bids `otherBid`. */
export interface ShownCase {
  readonly instance: PlainInstance;
  readonly claims: SavedClaims;
  readonly outcomes?: readonly (Outcome | undefined)[];
  readonly agent?: number;
  readonly otherBid?: number;
}

export interface CaseTable {
  /** The setting, and what a reader needs to follow the columns. */
  readonly captions: readonly string[];
  readonly header: readonly string[];
  readonly rows: readonly { readonly cells: readonly string[]; readonly isMarked: boolean }[];
}

function describeSetting(instance: PlainInstance, isSummary: boolean): string {
  const { costs, budget, delta, epsilon, seed } = instance;
  const width = isSummary ? ` in ${plural(dimensionsOf(instance), 'dimension')}` : '';
  return `${plural(costs.length, 'agent')}${width}, B = ${budget}, δ = ${delta}, ε = ${epsilon}${seed === undefined ? '' : `, seed ${seed}`}`;
}

function fateIn({ winners, payments }: Outcome): (agent: number) => string {
  const won = new Set(winners);
  return (agent) => {
    const paid =
      payments === undefined || (!won.has(agent) && Number(payments[agent]) === 0)
        ? ''
        : ` ${show(payments[agent])}`;
    return won.has(agent) ? `wins${paid}` : `loses${paid}`;
  };
}

export function caseTable({ instance, claims, outcomes = [], agent: named, otherBid }: ShownCase): CaseTable {
  const { costs, features } = instance;
  const columns = outcomes.flatMap((outcome, k) => {
    const mark = k === 0 ? '' : '*';
    const asked = k === 0 ? instance : withBid(instance, named as number, otherBid as number);
    const due = hasConformance(claims) ? referenceOutcome(asked, { tolerance: 1e-11 }) : undefined;
    return [
      { title: `subject${mark}`, outcome },
      { title: `reference${mark}`, outcome: due },
    ].flatMap((column) =>
      column.outcome
        ? { title: column.title, winners: column.outcome.winners.length, fate: fateIn(column.outcome) }
        : [],
    );
  });
  const fates = costs.map((_, agent) => columns.map(({ fate }) => fate(agent)));
  const setting = printingFor(claims);
  const cells = features.map((row) => setting.show(row));
  const shown = cells.map(String);

  // Rows fold if they differ in nothing, or only in going on to the next axis.
  const stretches: { first: number; last: number }[] = [];
  for (const agent of costs.keys()) {
    const open = stretches.at(-1);
    const [row, above] = [features[agent], features[agent - 1]];
    const follows = (shift: number): boolean =>
      open !== undefined &&
      (open.first === open.last || Number(shown[open.first] !== shown[open.last]) === shift) &&
      row.every((entry, k) => entry === (above[k - shift] ?? 0));
    const isOnAxis = setting.foldsAxes(row) && above?.at(-1) === 0;
    const isAlike =
      open !== undefined &&
      ![agent, open.last].includes(named as number) &&
      costs[agent] === costs[open.last] &&
      String(fates[agent]) === String(fates[open.last]);
    if (isAlike && (follows(0) || (isOnAxis && follows(1)))) open.last = agent;
    else stretches.push({ first: agent, last: agent });
  }

  const isSummary = stretches.length > MOST_ROWS;
  const weight = ({ first }: { first: number }): number =>
    first === named
      ? 3
      : new Set(fates[first]).size > 1
        ? 2
        : Number(fates[first].some((fate) => fate !== 'loses'));
  const kept = isSummary
    ? stretches
        .toSorted((a, b) => weight(b) - weight(a))
        .slice(0, MOST_ROWS_OF_SUMMARY)
        .sort((a, b) => a.first - b.first)
    : stretches;
  const counts = columns.map(({ title, winners }) => `${title} ${winners}`).join(', ');
  return {
    captions: [
      describeSetting(instance, isSummary),
      ...(outcomes.length > 1 ? [`* when agent ${named} bids ${otherBid}`] : []),
      ...(isSummary ? [`${counts && `Winners: ${counts}. `}The most telling rows:`] : []),
    ],
    header: ['agent', 'bid', ...columns.map(({ title }) => title), ...setting.headings],
    rows: kept.map(({ first, last }) => ({
      cells: [
        first === last ? String(first) : `${first}–${last}`,
        String(costs[first]),
        ...fates[first],
        ...(shown[first] === shown[last] ? cells[first] : [`${shown[first]} … ${shown[last]}`]),
      ],
      isMarked: first === named,
    })),
  };
}

/** The case of a counterexample, with the subject's replies to it. */
export function shownCaseOf({ instance, claims, probes, agent, property }: Counterexample): ShownCase {
  const own = probes.find((probe) => areEqual(probe.instance, instance));
  const isOtherBid = ({ instance: other }: Probe): boolean =>
    agent !== undefined &&
    other.costs[agent] !== instance.costs[agent] &&
    areEqual(withBid(other, agent, instance.costs[agent]), instance);
  const other =
    LAWS.find(({ name }) => name === property)?.probing === 'bids' ? probes.findLast(isOtherBid) : undefined;
  return {
    instance,
    claims,
    agent,
    outcomes: other ? [own?.outcome, other.outcome] : [own?.outcome],
    otherBid: other?.instance.costs[agent as number],
  };
}
