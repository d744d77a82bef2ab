export { assertMechanism, checkMechanism, InconclusiveError, ViolationError } from './api/assert.js';
export { type InstancesOptions, instances, regimeNames } from './api/instances.js';
export { mechanismProperty, type PropertyOptions } from './api/properties.js';
export { deltaDecreasing, epsilonAccurate, type Solver } from './api/solver.js';
export type { CheckOptions } from './campaign/options.js';
export type { PlainInstance } from './formats/plain-instance.js';
export type { PropertyName } from './formats/property-names.js';
export type { Report } from './formats/report.js';
export type { Mechanism } from './subjects/function.js';
