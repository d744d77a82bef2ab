import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../src/errors.js';
import { LIMITS } from '../../src/model/instance.js';
import { preview } from '../../src/model/numbers.js';
import type { Notify } from './text.js';

const DELIMITERS: readonly string[] = [',', ';', '\t', '|'];
const MOST_TITLE_LINES = 100;
const LONGEST_ROW: number = (LIMITS.dimensions + 8) * (LIMITS.digitsInNumber + 24);

/** What pandas, R and readr call an index column when they save one, or read one back. */
const UNNAMED: RegExp = /^(|unnamed: ?\d+(\.\d+)?|\.\.\.1)$/;
const INDEX_NAMES: RegExp = /^(index|level_0|x|v1|row|#)$/;

export interface Row {
  /** As an editor numbers it. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** A table cut into cells, with the meaning of each column. */
export interface Layout {
  readonly delimiter: string;
  readonly header: readonly string[];
  readonly rows: readonly Row[];
  readonly cost: number;
  readonly id?: number;
  readonly features: readonly number[];
}

export function placeOf({ header }: Pick<Layout, 'header'>, { line }: Row, column: number): string {
  return `row ${line}, column ${column + 1}${header[column] ? ` (${header[column]})` : ''}`;
}

function normalised(cell: string): string {
  return cell.replace(/^[\s"']+|[\s"']+$/g, '').toLowerCase();
}

export function readLayout(text: string, notify: Notify): Layout {
  const { delimiter, start, line } = findHeader(text);
  const [first, ...rows] = readRows(text.slice(start), delimiter, line - 1);
  if (line > 1 && /[^\s,;"|]/.test(text.slice(0, start)))
    notify(`the header is on row ${line}; the rows above it are ignored`);
  // R's write.table gives its column of row names no header cell at all.
  const hasRowNames =
    rows.length > 0 && rows.every(({ cells }) => cells.length === first.cells.length + 1 && cells.at(-1) !== '');
  const header = hasRowNames && (isCounter(rows, 0) || isText(rows, 0)) ? ['', ...first.cells] : first.cells;
  for (const { line, cells } of rows) {
    if (cells.slice(header.length).every((cell) => cell === '')) continue;
    const hint = delimiter === ',' ? '; decimal commas need semicolons between the cells' : '';
    throw new InputError(`row ${line}`, `has ${cells.length} cells, but the header has ${header.length}${hint}`);
  }
  return { delimiter, header, rows, ...assignColumns(first.line, header, rows, notify) };
}

function looksNumeric(cell: string): boolean {
  return /^[+−-]?[.,]?\d[\d.,e+-]*$/.test(cell);
}

/** A title may hold the word too, so the header is the last line with a `cost` cell above the rows of numbers. */
function findHeader(text: string): { delimiter: string; start: number; line: number } {
  const lines = /[^\r\n]*(?:\r\n?|\n|$)/g;
  let found: { delimiter: string; start: number; line: number } | undefined;
  for (let line = 1; line <= MOST_TITLE_LINES; line++) {
    const match = lines.exec(text);
    if (match === null || match[0] === '') break;
    const cellsBy = (delimiter: string): string[] =>
      match[0].slice(0, LONGEST_ROW).split(delimiter).map(normalised);
    if (found !== undefined && cellsBy(found.delimiter).filter(looksNumeric).length >= 2) break;
    const [delimiter] = DELIMITERS.filter((option) => cellsBy(option).includes('cost')).sort(
      (a, b) => cellsBy(b).length - cellsBy(a).length,
    );
    if (delimiter !== undefined) found = { delimiter, start: match.index, line };
  }
  if (found === undefined)
    throw new InputError('header', 'found neither a JSON object nor a table with a column named "cost"');
  return found;
}

function readRows(text: string, delimiter: string, linesAbove: number): Row[] {
  const rows: Row[] = [];
  const keep = (cells: string[], { lines }: { lines: number }): null => {
    const line = linesAbove + lines;
    if (cells.every((cell) => cell.trim() === '')) return null;
    if (rows.length > LIMITS.agents)
      throw new InputError(`row ${line}`, `is past the limit of ${LIMITS.agents} agents`);
    if (rows.length === 0 && cells.filter((cell) => cell !== '').length > LIMITS.dimensions + 3) {
      throw new InputError(
        `row ${line}`,
        `has ${cells.length} columns; the limit is ${LIMITS.dimensions} dimensions`,
      );
    }
    rows.push({ line, cells: cells.map((cell) => cell.trim()) });
    return null;
  };
  try {
    const options = { delimiter, record_delimiter: ['\r\n', '\n', '\r'], max_record_size: LONGEST_ROW };
    parse(text, {
      ...options,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      on_record: keep,
    });
  } catch (thrown) {
    if (!(thrown instanceof CsvError)) throw thrown;
    const problem =
      thrown.code === 'CSV_QUOTE_NOT_CLOSED' ? 'opens a quotation that is never closed' : thrown.message;
    throw new InputError(`row ${(rows.at(-1)?.line ?? linesAbove) + 1}`, problem);
  }
  return rows;
}

function isCounter(rows: readonly Row[], column: number): boolean {
  return [0, 1].some((first) => rows.every(({ cells }, k) => cells[column] === String(first + k)));
}

function isText(rows: readonly Row[], column: number): boolean {
  return rows.every(({ cells }) => Number.isNaN(Number((cells[column] ?? '').replace(',', '.'))));
}

function assignColumns(
  line: number,
  header: readonly string[],
  rows: readonly Row[],
  notify: Notify,
): Pick<Layout, 'cost' | 'id' | 'features'> {
  const names = header.map(normalised);
  const named = (name: string): number | undefined => {
    if (names.indexOf(name) !== names.lastIndexOf(name))
      throw new InputError(`row ${line}`, `has two columns named ${preview(name)}`);
    return names.includes(name) ? names.indexOf(name) : undefined;
  };
  const cost = named('cost');
  if (cost === undefined) throw new InputError(`row ${line}`, 'has no column named "cost"');
  let id = named('id');
  const features: number[] = [];
  for (const [column, name] of names.entries()) {
    if (column === cost || column === id) continue;
    const isLeading = features.length === 0 && column < cost;
    if (!UNNAMED.test(name)) {
      const isIndex = isLeading && INDEX_NAMES.test(name) && rows.length > 2 && isCounter(rows, column);
      if (isIndex) notify(`column ${column + 1} (${header[column]}) counts the rows, so it is not a feature`);
      else features.push(column);
    } else if (rows.some(({ cells }) => cells[column])) {
      const isIndex = rows.every(({ cells }) => /^\d+$/.test(cells[column] ?? ''));
      if (!isLeading || !(isIndex || isText(rows, column))) {
        throw new InputError(
          `row ${line}, column ${column + 1}`,
          'has values but no name; name it if it is a feature, or remove it',
        );
      }
      if (!isIndex) id ??= column;
    }
  }
  if (features.length === 0) throw new InputError(`row ${line}`, 'has no feature column beside cost and id');
  return { cost, id, features };
}
