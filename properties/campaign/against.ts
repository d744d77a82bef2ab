import { InputError } from '../../src/errors.js';
import { preview } from '../../src/model/numbers.js';
import type { SavedClaims } from '../formats/counterexample.js';
import type { OtherSpec } from '../subjects/paired.js';
import { functionSpec } from '../subjects/source.js';
import type { CheckOptions } from './options.js';

export interface AgainstOptions extends Pick<CheckOptions, 'against' | 'againstExec'> {
  /** It holds for each program, the other's too. */
  readonly oneShot?: boolean;
}

/** What the options name to compare the subject with, if anything. */
export async function otherOf({ against, againstExec, oneShot }: AgainstOptions): Promise<OtherSpec | undefined> {
  if (against !== undefined && againstExec !== undefined)
    throw new InputError('against', 'and againstExec are both given; keep one');
  if (againstExec !== undefined) return { kind: 'exec', command: String(againstExec), oneShot };
  if (against === undefined) return undefined;
  if (typeof against === 'function') return functionSpec(against);
  if (typeof against !== 'string' || against === '')
    throw new InputError('against', `must name a module or a snapshot, but is ${preview(against)}`);
  return { kind: 'impl', path: against };
}

export function kindOfOther(other?: OtherSpec): SavedClaims['against'] {
  return other && (other.kind === 'snapshot' ? 'snapshot' : 'implementation');
}

/** The command-line flags that name it. */
export function otherFlags(other: OtherSpec): string[] {
  if (other.kind === 'exec') return ['--against-exec', other.command, ...(other.oneShot ? ['--one-shot'] : [])];
  if (other.kind === 'snapshot') return ['--against', other.file];
  return ['--against', other.kind === 'impl' ? other.path : 'a function'];
}
