import { z } from 'zod';
import { claimsSchema, counterexampleSchema } from './counterexample.js';
import { PROPERTY_NAMES } from './property-names.js';
import { float, parseVersioned, plainInstanceSchema } from './schema.js';

export const REPORT_FORMAT = 'edp-verify/report';
export const REPORT_VERSION = 1;

const count = z.int().min(0);
const counts = z.record(z.string(), count);

const verdictSchema = z.enum(['pass', 'fail', 'inconclusive']);
export type Verdict = z.output<typeof verdictSchema>;

/** All that decides which instances a campaign asks and how it judges them. Shards must agree on it. */
const campaignSchema = claimsSchema.extend({
  runs: count,
  hard: z.boolean(),
  bail: z.boolean(),
  shipped: z.boolean(),
});

const curvePointSchema = z.object({ bid: float, wins: z.boolean(), payment: float.optional() });
export type CurvePoint = z.output<typeof curvePointSchema>;

const findingSchema = counterexampleSchema.safeExtend({
  /** Null where nothing was saved. */
  file: z.string().nullable(),
  /** The command that reproduces it. */
  command: z.string().optional(),
  /** The number of the generated instance that first showed it; 0 for a replayed case or the adversary. */
  foundAt: count,
  /** One agent's outcome against her bid, from the subject and from the reference. */
  plot: z
    .object({ agent: count, subject: z.array(curvePointSchema), reference: z.array(curvePointSchema) })
    .optional(),
});
export type Finding = z.output<typeof findingSchema>;

const histogramSchema = z.object({ binWidth: float, counts: z.array(count), largest: float });
export type Histogram = z.output<typeof histogramSchema>;

const lowerBoundSchema = z.object({
  message: z.string(),
  /** The property that broke; or else OPT / V(winners) on `instance`, which is absent where nobody won. */
  broken: z.enum(PROPERTY_NAMES).optional(),
  ratio: float.optional(),
  instance: plainInstanceSchema,
});
export type LowerBound = z.output<typeof lowerBoundSchema>;

const reportSchema = z.object({
  format: z.literal(REPORT_FORMAT),
  version: z.literal(REPORT_VERSION),
  /** The release of edp-verify, since a seed means other instances in another. */
  release: z.string(),
  verdict: verdictSchema,
  /** Why the run does not amount to a pass, beyond any violation. */
  reasons: z.array(z.string()),
  /** The flags that name the subject. */
  subject: z.array(z.string()),
  seed: z.int(),
  campaign: campaignSchema,
  shard: z.object({ index: count, count }).optional(),
  /** Why the run ended early, if it did. */
  stopped: z.enum(['bail', 'time', 'interrupt', 'subject']).optional(),
  instances: count,
  regimes: counts,
  quotas: counts,
  properties: z.array(
    z.object({
      name: z.enum(PROPERTY_NAMES),
      status: z.enum([...verdictSchema.options, 'skipped']),
      checked: count,
    }),
  ),
  counterexamples: z.array(findingSchema),
  lowerBound: lowerBoundSchema.optional(),
  /** How many cases had payments, had winners but no payments, and got no outcome. */
  replies: z.object({ paid: count, unpaid: count, failed: count }),
  /** V(a good affordable set) / V(winners), which OPT / V(winners) is at least. */
  ratios: histogramSchema,
  /** The share of the budget paid out. */
  spend: histogramSchema,
});

/** The result of a campaign. It holds no times, so the same seed gives the same report. */
export type Report = z.output<typeof reportSchema>;
export type Campaign = Report['campaign'];
export type Shard = NonNullable<Report['shard']>;

export function parseReport(text: string): Report {
  return parseVersioned(text, REPORT_FORMAT, REPORT_VERSION, reportSchema);
}
