// The features of the additive and coverage values. An element keeps one weight for all who cover it.

import { listOf, round } from '../../formats/plain-instance.js';
import { type Reduction, rounder, untied, withFeatures } from './reduction.js';

export const simplifyAllWeights: Reduction = (sketch) => {
  const { features } = sketch.instance;
  const largest = features.reduce((most, row) => Math.max(most, ...row), 0) || 1;
  const onScale = (top: number) => (weight: number) => Math.round((weight * top) / largest);
  const changes = [
    () => 1,
    Math.sign,
    ...[10, 100, 1000, 1e4].map(onScale),
    ...[1, 2, 3, 4].map((digits) => (weight: number) => round(weight, digits)),
  ];
  return changes.map(
    (change) => () =>
      withFeatures(
        sketch,
        features.map((row) => row.map((weight) => change(weight))),
      ),
  );
};

export const simplifyEachWeight: Reduction = (sketch, value) => {
  const { features } = sketch.instance;
  const withRows = (change: (row: number[], agent: number) => number[]) => () =>
    withFeatures(sketch, features.map(change));
  if (value === 'additive')
    return features.flatMap(([worth], agent) =>
      [1, ...untied(features.flat(), agent), ...rounder(worth)].map((other) =>
        withRows((row, k) => (k === agent ? [other] : row)),
      ),
    );
  return listOf(features[0]?.length ?? 0, (element) => element).flatMap((element) => {
    const weight = Math.max(...features.map((row) => row[element]));
    const twin = features[0].findIndex((_, other) => features.every((row) => row[other] > 0 === row[element] > 0));
    return [
      ...(twin === element
        ? []
        : [withRows((row) => row.with(twin, round(row[twin] + row[element], 12)).with(element, 0))]),
      ...features.map((_, agent) => withRows((row, k) => (k === agent ? row.with(element, 0) : row))),
      ...[1, 2, 3, ...rounder(weight)].map((other) => withRows((row) => row.with(element, row[element] && other))),
    ];
  });
};
