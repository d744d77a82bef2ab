import { expect, test } from 'vitest';
import { InputError } from '../errors.js';
import { validateInstance } from './validate.js';

const valid = {
  budget: 10,
  costs: [1, 2],
  features: [
    [1, 0],
    [0, 1],
  ],
};

test.each([
  ['features[1]', { features: [[1, 0], [1]] }],
  ['features', { features: [[1, 0]] }],
  ['features[0]', { features: [[], []] }],
  ['features[0]', { features: [new Array(501).fill(0), new Array(501).fill(0)] }],
  [
    'features[1][0]',
    {
      features: [
        [1, 0],
        [Number.NaN, 0],
      ],
    },
  ],
  [
    'features[1][1]',
    {
      features: [
        [1, 0],
        [0, '1e-101'],
      ],
    },
  ],
  [
    'features[0]',
    {
      features: [
        [1, '0.0031622776601683794'],
        [0, 1],
      ],
    },
  ],
  ['costs[1]', { costs: [1, -2] }],
  ['costs[0]', { costs: ['0x10', 2] }],
  ['costs[0]', { costs: ['', 2] }],
  ['costs[0]', { costs: [null, 2] }],
  ['costs[0]', { costs: [`1.${'1'.repeat(1000)}`, 2] }],
  ['costs[0]', { costs: ['1e-999999999', 2] }],
  ['costs', { costs: new Array(100_001).fill(1) }],
  ['budget', { budget: 0 }],
  ['budget', { budget: Infinity }],
  ['budget', { budget: '1e101' }],
  ['budget', { budget: undefined }],
  ['delta', { delta: 0 }],
  ['epsilon', { epsilon: '1.00000000000000000001' }],
  ['ids[1]', { ids: ['a', 'a'] }],
])('names %s (case %#)', (field, change) => {
  expect(() => validateInstance({ ...valid, ...change })).toThrow(
    expect.objectContaining({ field, name: InputError.name }),
  );
});

test.each([
  { costs: [], features: [] },
  { budget: '9e100', costs: ['1e-100', '0e-500'], delta: 1 },
  {
    features: [
      [1, '0.0031622776601683793'],
      [0, 0],
    ],
  },
])('accepts the edge of each limit (case %#)', (change) => {
  expect(() => validateInstance({ ...valid, ...change })).not.toThrow();
});
