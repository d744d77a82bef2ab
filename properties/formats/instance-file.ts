import { Decimal } from 'decimal.js';
import { InputError } from '../../src/errors.js';
import type { Instance } from '../../src/model/instance.js';
import { preview } from '../../src/model/numbers.js';
import { validateInstance, validateUnscaled } from '../../src/model/validate.js';
import { exact, exactSum } from '../../src/numeric/decimal.js';
import { Enclosure } from '../../src/numeric/enclosure.js';
import { compactNumber, parseJson } from './json.js';
import { parseTable } from './table.js';
import { type Notify, readWith } from './text.js';

const FIELDS: readonly string[] = ['budget', 'costs', 'features', 'delta', 'epsilon', 'ids'];

/** What the command line adds to a file, or overrides in it. */
export interface InstanceOverrides {
  readonly budget?: string;
  readonly delta?: string;
  readonly epsilon?: string;
  readonly normalize?: boolean;
  readonly codePage?: string;
}

export interface LoadedInstance {
  readonly instance: Instance;
  /** With `normalize`: the factor by which every row was multiplied. */
  readonly scale?: string;
}

export function readInstanceFile(
  path: string,
  overrides: InstanceOverrides,
  notify: Notify,
): Promise<LoadedInstance> {
  return readWith(path, (text, note) => parseInstanceFile(text, overrides, note), notify, overrides.codePage);
}

/** Reads an instance from JSON or from a table, whichever `text` is. */
export function parseInstanceFile(
  text: string,
  { normalize, budget, delta, epsilon }: InstanceOverrides,
  notify: Notify,
): LoadedInstance {
  if (text.trim() === '') throw new InputError('instance', 'is empty');
  const table = /^\s*(\{|\[\s*([[{"\d\]-]|$))/.test(text) ? undefined : parseTable(text, notify);
  const given = Object.entries({ budget, delta, epsilon }).filter(([, value]) => value !== undefined);
  const fields = { ...(table?.fields ?? instanceFields(parseJson(text), notify)), ...Object.fromEntries(given) };
  if (!('budget' in fields))
    throw new InputError('budget', `is missing; give it ${table ? '' : 'in the file or '}with --budget`);
  try {
    if (!normalize) {
      validateInstance(fields);
      return { instance: fields };
    }
    validateUnscaled(fields);
    const loaded = normalized(fields);
    validateInstance(loaded.instance);
    return loaded;
  } catch (thrown) {
    throw table && thrown instanceof InputError
      ? new InputError(table.locate(thrown.field), thrown.problem)
      : thrown;
  }
}

/** The fields of an instance in a JSON value, or in the one that a counterexample or a hunt's result holds. */
export function instanceFields(value: unknown, notify: Notify): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError('instance', `must be an object with budget, costs and features, but is ${preview(value)}`);
  }
  if ('instance' in value && !('costs' in value)) return instanceFields(value.instance, notify);
  const fields: Record<string, unknown> = {};
  for (const [key, entry] of Object.entries(value)) {
    const name = key.trim().toLowerCase();
    if (!FIELDS.includes(name))
      notify(`the field ${preview(key)} is not one of ${FIELDS.join(', ')}, and is ignored`);
    else if (name in fields) throw new InputError(name, 'is given twice');
    else if (entry !== null) fields[name] = entry;
  }
  if (Array.isArray(fields.ids)) fields.ids = fields.ids.map((id) => (typeof id === 'number' ? String(id) : id));
  return fields;
}

/** Scales all rows by one factor, of 15 digits and rounded down, so that the longest has length 1. */
function normalized(instance: Instance): LoadedInstance {
  const squares = instance.features.map((row) =>
    row.reduce<number>((total, entry) => total + Number(entry) ** 2, 0),
  );
  const longest = instance.features[squares.reduce((best, square, k) => (square > squares[best] ? k : best), 0)];
  const square = exactSum((longest ?? []).map((entry) => exact(entry).times(entry)));
  if (square.isZero()) return { instance, scale: '1' };
  const scale = exact(
    Enclosure.of(1, 40).over(Enclosure.of(square, 40).sqrt()).lo.toSignificantDigits(15, Decimal.ROUND_DOWN),
  );
  const features = instance.features.map((row) => row.map((entry) => compactNumber(scale.times(entry).toString())));
  return { instance: { ...instance, features }, scale: scale.toString() };
}
