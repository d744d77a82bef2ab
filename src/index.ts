export { estimateRelaxation } from './api/estimate-relaxation.js';
export type { Explanation } from './api/explanation.js';
export { findOptimum, type Optimum, type OptimumOptions } from './api/find-optimum.js';
export { type MechanismOptions, type MechanismResult, runMechanism } from './api/run-mechanism.js';
export { EdpError, InputError, UndecidedError } from './errors.js';
export type { Instance, Outcome } from './model/instance.js';
export type { Numeric } from './numeric/decimal.js';
