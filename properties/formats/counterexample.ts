import { z } from 'zod';
import { VALUE_KINDS } from '../../src/model/instance.js';
import { validateVectors } from '../../src/model/validate.js';
import { PROPERTY_NAMES } from './property-names.js';
import { amount, float, parseVersioned, plainInstanceSchema, reportInvalid } from './schema.js';

const COUNTEREXAMPLE_FORMAT = 'edp-verify/counterexample';

export const NEWEST_VERSION = 2;
export const versionSchema = z.literal([1, NEWEST_VERSION]);

/** A file is version 2 only where a reader of version 1 would misjudge it. */
export function versionFor({ value, randomized }: SavedClaims): 1 | 2 {
  return value === undefined && !randomized ? 1 : NEWEST_VERSION;
}

const index = z.int().min(0);

/** No decimal equals an irrational payment, so `conformance` takes a tolerance of 0 for this. */
export const FINEST_TOLERANCE = 1e-100;

export const claimsSchema = z.object({
  properties: z.array(z.enum(PROPERTY_NAMES)).describe('The properties that the subject was held to.'),
  tolerance: float.describe('The share of the budget by which an amount may be off.'),
  ratio: float.optional().describe('The approximation ratio claimed, where it is not C + 1.'),
  value: z.enum(VALUE_KINDS).optional().describe('What a set is worth, where it is not the information.'),
  randomized: z.boolean().optional().describe('The subject draws coins from the seed of each instance.'),
  maxBid: float.optional().describe('No bid is above this share of the budget.'),
  bidStep: float.optional().describe('Bids and budgets are multiples of it, and δ is one step.'),
  minAgents: index.optional().describe('No market has fewer agents.'),
});

/** What a subject was held to, as a file says it. */
export type SavedClaims = z.output<typeof claimsSchema>;

const diagnosisSchema = z.object({
  stage: z.enum([
    'eligibility',
    'star',
    'switch',
    'greedy',
    'greedy-threshold',
    'switch-threshold',
    'allocation',
    'payment',
    'rounding',
    'state',
    'reply',
    'unknown',
  ]),
  text: z.string(),
});

/** The likely mistake behind a violation. It is evidence, not proof. */
export type Diagnosis = z.output<typeof diagnosisSchema>;
export type Stage = Diagnosis['stage'];

const sampleSchema = z.object({ seed: z.int(), count: index, errorChance: float });
export type Sample = z.output<typeof sampleSchema>;

const probeSchema = z.object({
  instance: plainInstanceSchema,
  fresh: z.boolean().optional().describe('Asked of a newly started subject.'),
  outcome: z.object({ winners: z.array(index), payments: z.array(amount).optional() }).optional(),
  fault: z
    .object({
      kind: z.enum(['error', 'malformed', 'garbled', 'exit', 'hang']),
      cause: z.string(),
      stderr: z.string().optional(),
    })
    .optional(),
});

export const counterexampleSchema = z
  .object({
    format: z.literal(COUNTEREXAMPLE_FORMAT),
    version: versionSchema,
    property: z.enum(PROPERTY_NAMES),
    mistake: z.string().optional().describe('The mistake in an implementation that this case exposes.'),
    message: z.string().describe('The violation in words, as it was first seen.'),
    diagnosis: diagnosisSchema.optional().describe('Where the subject most likely went wrong.'),
    onset: z.string().optional().describe('The size at which the fault begins, for one that needs a large market.'),
    unfinished: z
      .array(z.enum(['shrinking', 'diagnosis']))
      .optional()
      .describe('What the end of the run cut short.'),
    sample: sampleSchema
      .optional()
      .describe(
        'For a ratio in expectation: what the seeds were drawn from, how many it took, and the chance that the verdict is wrong.',
      ),
    claims: claimsSchema,
    instance: plainInstanceSchema,
    agent: index.optional().describe('Who was wronged, or who can gain.'),
    witness: z
      .object({ set: z.array(index), value: float })
      .optional()
      .describe('A better affordable set.'),
    probes: z.array(probeSchema).min(1).describe('Every instance to ask, in order, with the reply that was seen.'),
  })
  .refine(({ agent, instance }) => agent === undefined || agent < instance.costs.length, {
    path: ['agent'],
    message: 'is not an agent of the instance',
  })
  .superRefine(({ instance, probes, claims }, context) => {
    reportInvalid(context, ['instance'], () => validateVectors(instance, claims.value));
    for (const [k, probe] of probes.entries())
      reportInvalid(context, ['probes', k, 'instance'], () => validateVectors(probe.instance, claims.value));
  })
  .meta({ title: 'A counterexample of edp-verify' });

/** A shrunk violation, as it is saved. */
export type Counterexample = z.output<typeof counterexampleSchema>;

export function counterexampleOf(fields: Omit<Counterexample, 'format' | 'version'>): Counterexample {
  return { format: COUNTEREXAMPLE_FORMAT, version: versionFor(fields.claims), ...fields };
}

export function parseCounterexample(text: string): Counterexample {
  return parseVersioned(text, COUNTEREXAMPLE_FORMAT, NEWEST_VERSION, counterexampleSchema);
}

export function counterexampleJsonSchema(): unknown {
  return z.toJSONSchema(counterexampleSchema, { io: 'input' });
}
