import { InputError } from '../../src/errors.js';
import { numberProblem, preview } from '../../src/model/numbers.js';
import type { Numeric } from '../../src/numeric/decimal.js';
import { compactNumber } from './json.js';
import { sum } from './plain-instance.js';
import { type Layout, placeOf, type Row, readLayout } from './table-layout.js';
import type { Notify } from './text.js';

/** Such as 1,234 or 1.234: a thousand and more in one country, and a little over one in another. */
const MAY_BE_GROUPED: RegExp = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export interface Table {
  readonly fields: { costs: Numeric[]; features: Numeric[][]; ids?: string[] };
  /** The row and column of a field such as `features[3][1]`. */
  locate(field: string): string;
}

/** Reads a table with a `cost` column, an optional `id` column, and features. */
export function parseTable(text: string, notify: Notify): Table {
  const layout = readLayout(text, notify);
  const { rows, cost, id, features } = layout;
  const mark = findDecimalMark(layout);
  const numberAt = (row: Row, column: number): Numeric => {
    const cell = row.cells[column] ?? '';
    const spelling = (mark === ',' ? cell.replace(',', '.') : cell).replace('−', '-');
    if (numberProblem(spelling) === undefined) return compactNumber(spelling);
    throw new InputError(placeOf(layout, row, column), describeBadCell(row, column, spelling, layout));
  };
  const costs = rows.map((row) => numberAt(row, cost));
  refuseTotalRow(layout, costs);
  return {
    fields: {
      costs,
      features: rows.map((row) => features.map((column) => numberAt(row, column))),
      ...(id !== undefined && { ids: rows.map(({ cells }) => cells[id] ?? '') }),
    },
    locate(field) {
      const [, name, agent] = /^(\w+)\[(\d+)\]/.exec(field) ?? [];
      const row = rows[Number(agent)];
      if (row === undefined) return field;
      return name === 'features'
        ? `row ${row.line} (features)`
        : placeOf(layout, row, name === 'ids' ? (id as number) : cost);
    },
  };
}

/** A spreadsheet's line of totals would otherwise pass for one more agent. */
function refuseTotalRow({ rows, id }: Layout, costs: readonly Numeric[]): void {
  const last = rows.at(-1);
  if (
    last === undefined ||
    id === undefined ||
    !/^((grand |sub)?totals?|sum|summe)?:?$/i.test(last.cells[id] ?? '')
  )
    return;
  const total = Number(costs.at(-1));
  if (Math.abs(sum(costs.map(Number)) - 2 * total) < 0.01 * total)
    throw new InputError(
      `row ${last.line}`,
      'looks like the total of the rows above; remove it, or give it another id',
    );
}

function describeBadCell({ cells }: Row, column: number, spelling: string, layout: Layout): string {
  const { header, rows, cost } = layout;
  if (column >= cells.length)
    return `is missing: the row has ${cells.length} cells, and the header ${header.length}`;
  if (spelling === '') return 'is empty; write 0 if that is meant';
  if (/^[+-]?\d{1,3}([.,'’\s]\d{3})+([.,]\d+)?$/.test(cells[column]) && Number.isNaN(Number(spelling))) {
    return `${preview(cells[column])} has a thousands separator; save the numbers without one`;
  }
  if (column !== cost && rows.every((row) => !/\d|nan|inf/i.test(row.cells[column] ?? '')))
    return `${preview(cells[column])} is text, but every column beside cost and id is a feature; remove the column`;
  return (numberProblem(spelling) as string).replace(preview(spelling), () => preview(cells[column]));
}

/** The one decimal mark of the whole table. Where the cells disagree, or none settles it, that is an error. */
function findDecimalMark(layout: Layout): '.' | ',' {
  const { rows, cost, features, delimiter } = layout;
  const columns = [cost, ...features];
  interface Sighting {
    readonly cell: string;
    readonly place: string;
  }
  const clear: Record<string, Sighting | undefined> = {};
  const unclear: Record<string, Sighting | undefined> = {};
  for (const row of rows) {
    for (const column of columns) {
      const cell = row.cells[column] ?? '';
      const mark = cell.includes(',') ? ',' : '.';
      if (clear[mark] !== undefined || !/^[+−-]?\d*[.,]\d+(e[+-]?\d+)?$/i.test(cell)) continue;
      (MAY_BE_GROUPED.test(cell) ? unclear : clear)[mark] ??= { cell, place: placeOf(layout, row, column) };
    }
  }
  const mark = clear[','] === undefined ? '.' : ',';
  const stray = mark === ',' ? (clear['.'] ?? unclear['.']) : unclear[','];
  const settled = clear[mark];
  if (stray !== undefined && settled !== undefined) {
    const conflict = `${preview(stray.cell)} and ${preview(settled.cell)} (${settled.place}) have different marks`;
    throw new InputError(stray.place, `${conflict}; use one decimal mark, and no thousands separator`);
  }
  const doubtful = settled === undefined ? (stray ?? (delimiter === ';' ? unclear['.'] : undefined)) : undefined;
  if (doubtful !== undefined) {
    throw new InputError(
      doubtful.place,
      `${preview(doubtful.cell)} is ambiguous: add a 0 if the mark is decimal, or remove it if it marks thousands`,
    );
  }
  return mark;
}
