import type { ValueKind } from '../../src/model/instance.js';
import { additive } from './additive.js';
import { coverage } from './coverage.js';
import { information } from './information.js';
import type { Setting } from './setting.js';

const SHIPPED: Readonly<Record<ValueKind, Setting>> = { information, additive, coverage };

/** A file leaves out the name of the information value. */
export function settingNamed(value: ValueKind = 'information'): Setting {
  return SHIPPED[value];
}
