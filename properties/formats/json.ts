import { parse } from 'lossless-json';
import { InputError } from '../../src/errors.js';

const DEEPEST_NESTING = 16;

/** A float where that loses nothing, which keeps large files small in memory, and the spelling otherwise. */
export function compactNumber(spelling: string): number | string {
  const value = Number(spelling);
  // Any decimal of up to 15 digits survives the trip through float64.
  const isShort = spelling.length <= 15 && !/e/i.test(spelling);
  return isShort || String(value) === spelling ? value : spelling;
}

/** Parses JSON with no digit lost. An error names its line and column. */
export function parseJson(text: string): unknown {
  checkNesting(text);
  try {
    return parse(text, null, compactNumber);
  } catch (thrown) {
    const [, cause = (thrown as Error).message, position] =
      /^(.*) at position (\d+)$/s.exec((thrown as Error).message) ?? [];
    const at = Number(position ?? 0);
    const notFinite = /^-?(NaN|Infinity)/.exec(text.slice(Math.max(0, at), at + 9))?.[0];
    if (notFinite !== undefined)
      throw new InputError(
        `${fieldAt(text, at)} (${placeOf(text, at)})`,
        `must be a finite number, but is ${notFinite}`,
      );
    throw new InputError(placeOf(text, at), `is not valid JSON: ${cause.slice(0, 200)}`);
  }
}

function placeOf(text: string, position: number): string {
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** The nearest key before `position`. */
function fieldAt(text: string, position: number): string {
  const colon = text.lastIndexOf(':', position);
  return /"([^"]*)"\s*$/.exec(text.slice(Math.max(0, colon - 80), colon))?.[1] ?? 'a value';
}

/** The parser recurses, so depth is refused before it runs out of stack. */
function checkNesting(text: string): void {
  const structure = /["[\]{}\\]/g;
  let depth = 0;
  let isInString = false;
  while (structure.test(text)) {
    const mark = text[structure.lastIndex - 1];
    if (mark === '\\') structure.lastIndex++;
    else if (mark === '"') isInString = !isInString;
    else if (!isInString) depth += mark === '[' || mark === '{' ? 1 : -1;
    if (depth > DEEPEST_NESTING) {
      throw new InputError(
        placeOf(text, structure.lastIndex - 1),
        `is nested deeper than the limit of ${DEEPEST_NESTING}`,
      );
    }
  }
}

/** Indented JSON with each list of numbers on one line. */
export function formatJson(value: unknown): string {
  // A raw newline never occurs inside a JSON string, so this cannot touch text.
  const compact = JSON.stringify(value, null, 2).replace(/\[\n[^[\]{}"]*\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
  return `${compact}\n`;
}
