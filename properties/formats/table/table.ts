import { InputError } from '../../../src/errors.js';
import { LIMITS } from '../../../src/model/instance.js';
import type { Numeric } from '../../../src/numeric/decimal.js';
import { sum } from '../plain-instance.js';
import { shellWords } from '../shell.js';
import type { Notify } from '../text.js';
import { type Grid, placeOf, plainName, readGrid } from './cells.js';
import { assignColumns, type ColumnFlags, type Columns, costRank, flagName, type Problem } from './columns.js';
import { NumberReader } from './numbers.js';

const MOST_LISTED = 30;

/** The header's names, by what each column was taken as. */
export interface ColumnRoles {
  readonly cost: string;
  readonly id?: string;
  readonly features: readonly string[];
  readonly ignored: readonly string[];
}

export interface Table {
  readonly fields: { costs: Numeric[]; features: Numeric[][]; ids?: string[] };
  readonly columns: ColumnRoles;
  /** The row and column of a field such as `features[3][1]`. */
  locate(field: string): string;
}

/** Reads a table with a column of costs, perhaps one of ids, and features. It says which was taken as what. */
export function parseTable(text: string, flags: ColumnFlags, notify: Notify): Table {
  const wanted = flags.costColumn && plainName(flags.costColumn);
  const grid = readGrid(text, (name) => (name === wanted && !/^\d+$/.test(name) ? 3 : costRank(name)), notify);
  const { rows, header, headerLine } = grid;
  const columns = assignColumns(grid, flags);
  const { cost, id, features } = columns;
  if (features.length > LIMITS.dimensions)
    throw new InputError(
      `row ${headerLine}`,
      `has ${features.length} features; the limit is ${LIMITS.dimensions} dimensions`,
    );
  const reader = new NumberReader(grid, cost === undefined ? features : [cost, ...features], cost);
  const fields = {
    costs: cost === undefined ? [] : rows.map((row) => reader.read(row, cost)),
    features: rows.map((row) => features.map((column) => reader.read(row, column))),
    ...(id !== undefined && { ids: rows.map(({ cells }) => cells[id] ?? '') }),
  };
  const problems = [...columns.problems, ...reader.problems, ...totalRow(grid, columns, fields.costs)];
  if (cost === undefined || problems.length > 0) throw refusal(grid, problems);

  const nameOf = (column: number): string => header[column] || `column ${column + 1}`;
  const roles = {
    cost: nameOf(cost),
    id: id === undefined ? id : nameOf(id),
    features: features.map(nameOf),
    ignored: columns.ignored.map(nameOf),
  };
  notify(describeRoles(roles));
  const lines = rows.map(({ line }) => ({ line, cells: [] }));
  return { fields, columns: roles, locate: locator({ ...grid, rows: lines }, { ...columns, cost }) };
}

function locator(grid: Grid, { cost, id, features }: Columns & { cost: number }): Table['locate'] {
  return (field) => {
    const [, name, agent, axis] = /^(\w+)\[(\d+)\](?:\[(\d+)\])?/.exec(field) ?? [];
    const row = grid.rows[Number(agent)];
    if (row === undefined) return field;
    if (name !== 'features') return placeOf(grid, row, name === 'ids' ? (id as number) : cost);
    return axis === undefined ? `row ${row.line} (features)` : placeOf(grid, row, features[Number(axis)]);
  };
}

function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_LISTED).map((name) => name.slice(0, 60));
  return shown.join(', ') + (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '');
}

function describeRoles({ cost, id, features, ignored }: ColumnRoles): string {
  const parts = [
    `cost: ${cost}`,
    id && `id: ${id}`,
    `features: ${listed(features)}`,
    ignored.length > 0 && `ignored: ${listed(ignored)}`,
  ];
  return `columns taken as ${parts.filter(Boolean).join('; ')}`;
}

/** All the problems at once, so that one more try is enough. */
function refusal(grid: Grid, [first, ...others]: readonly Problem[]): InputError {
  const droppable = [first, ...others].flatMap(({ column }) =>
    column === undefined ? [] : flagName(grid, column),
  );
  const lines = [
    first.problem,
    ...others.slice(0, MOST_LISTED).map(({ place, problem }) => `${place}: ${problem}`),
    ...(others.length > MOST_LISTED ? [`and ${others.length - MOST_LISTED} more`] : []),
    `The columns are: ${listed(grid.header.map((name) => name || '(no name)'))}`,
    ...(droppable.length > 0
      ? [`To do without the columns at fault, add: ${shellWords(['--ignore', droppable.join(',')])}`]
      : []),
  ];
  return new InputError(first.place, lines.join('\n'));
}

/** A spreadsheet's line of totals would otherwise pass for one more agent. */
function totalRow({ rows }: Grid, { id, ignored }: Columns, costs: readonly Numeric[]): Problem[] {
  const last = rows.at(-1);
  const labels = id === undefined ? ignored : [id, ...ignored];
  if (!labels.some((column) => last && /^((grand |sub)?totals?|sum|summe)?:?$/i.test(last.cells[column] ?? '')))
    return [];
  const total = Number(costs.at(-1));
  if (!(Math.abs(sum(costs.map(Number)) - 2 * total) < 0.01 * total)) return [];
  return [
    {
      place: `row ${last?.line}`,
      problem: 'looks like the total of the rows above; remove it, or give it another id',
    },
  ];
}
