export { assertMechanism, checkMechanism, InconclusiveError, ViolationError } from './assert.js';
export type { CheckOptions } from './campaign/options.js';
export type { Report } from './formats/report.js';
export { type InstancesOptions, instances, regimeNames } from './generators/catalogue.js';
export { deltaDecreasing, epsilonAccurate, type Solver } from './laws/solver.js';
export type { PlainInstance } from './plain-instance.js';
export type { PropertyName } from './property-names.js';
export type { Mechanism } from './subjects/function.js';
