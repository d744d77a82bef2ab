import { z } from 'zod';
import { PROPERTY_NAMES } from './property-names.js';
import { amount, float, parseVersioned, plainInstanceSchema } from './schema.js';

const COUNTEREXAMPLE_FORMAT = 'edp-verify/counterexample';
const VERSION = 1;

const index = z.int().min(0);

export const claimsSchema = z.object({
  properties: z.array(z.enum(PROPERTY_NAMES)).describe('The properties that the subject was held to.'),
  tolerance: float.describe('The share of the budget by which an amount may be off.'),
  ratio: float.optional().describe('The approximation ratio claimed, where it is not C + 1.'),
});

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
    version: z.literal(VERSION),
    property: z.enum(PROPERTY_NAMES),
    mistake: z.string().optional().describe('The mistake in an implementation that this case exposes.'),
    message: z.string().describe('The violation in words, as it was first seen.'),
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
  .meta({ title: 'A counterexample of edp-verify' });

/** A shrunk violation, as it is saved. */
export type Counterexample = z.output<typeof counterexampleSchema>;

export function counterexampleOf(fields: Omit<Counterexample, 'format' | 'version'>): Counterexample {
  return { format: COUNTEREXAMPLE_FORMAT, version: VERSION, ...fields };
}

export function parseCounterexample(text: string): Counterexample {
  return parseVersioned(text, COUNTEREXAMPLE_FORMAT, VERSION, counterexampleSchema);
}

export function counterexampleJsonSchema(): unknown {
  return z.toJSONSchema(counterexampleSchema, { io: 'input' });
}
