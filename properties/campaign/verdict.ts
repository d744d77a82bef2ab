import { versionFor } from '../formats/counterexample.js';
import { VERSION } from '../formats/package-files.js';
import { REPORT_FORMAT, type Report } from '../formats/report.js';
import { LAWS } from '../laws/catalogue.js';
import { hasConformance } from '../laws/claims.js';
import type { Law } from '../laws/law.js';
import { OPENING_SEARCHES } from '../search/search.js';
import { SEARCHES } from './plan.js';
import { describeNarrowing } from './scope.js';
import type { Tally } from './tally.js';

export type Heading = Pick<Report, 'subject' | 'seed' | 'campaign' | 'shard'>;

/**
 * Each regime needs one in 200 of the instances planned, but at least 2. Beyond 50 no more are asked, so that a
 * campaign meant to be ended by `--time` can pass. The greedy branch needs half of the instances that ran.
 */
function quotasFor({ campaign, shard }: Heading, instances: number): Record<string, number> {
  const shards = shard?.count ?? 1;
  const quota = Math.max(2, Math.min(50, Math.floor(campaign.runs / shards / 200)));
  // Narrowing leaves the small regimes a larger share.
  const isNarrowed = describeNarrowing(campaign).length > 0;
  const special: Record<string, number> = {
    greedy: isNarrowed ? quota : Math.max(quota, Math.ceil(instances / 2)),
    [SEARCHES]: Math.ceil(OPENING_SEARCHES / shards),
  };
  return Object.fromEntries((campaign.regimes ?? []).map((name) => [name, special[name] ?? quota]));
}

const STOPS: Record<NonNullable<Report['stopped']>, string> = {
  bail: 'The run stopped at its first violation.',
  time: 'The time ran out before the quotas were met.',
  interrupt: 'The run was interrupted.',
  subject: 'The run stopped early, because the subject was lost or its answers depend on what it was asked before.',
};

/** Why the run as a whole tested too little. */
function shortcomings({ campaign, shard }: Heading, tally: Tally, quotas: Record<string, number>): string[] {
  const { replies, stopped } = tally;
  const missed = Object.entries(quotas)
    .filter(([name, quota]) => (tally.regimes.get(name) ?? 0) < quota)
    .map(([name, quota]) => `${name} (${tally.regimes.get(name) ?? 0} of ${quota})`);
  const listed =
    missed.length > 6 ? `${missed.slice(0, 6).join(', ')} and ${missed.length - 6} more` : missed.join(', ');
  const isBoundOpen =
    (campaign.ratio ?? 2) < 2 &&
    campaign.properties.includes('approximation') &&
    !campaign.randomized &&
    campaign.around === undefined &&
    (shard?.index ?? 1) === 1;
  const lacksGreedy =
    hasConformance(campaign) &&
    campaign.around === undefined &&
    !('greedy' in quotas) &&
    !campaign.skipRegimes?.includes('greedy');
  const isCurable = stopped === undefined && tally.narrowed.length === 0;
  return [
    stopped !== undefined && (stopped !== 'time' || missed.length > 0) && STOPS[stopped],
    missed.length > 0 && `Too few instances in the regimes ${listed}.${isCurable ? ' Raise --runs.' : ''}`,
    ...tally.flaky.map(
      (text) => `The subject is flaky. This was seen once, did not come again, and is not saved. ${text}`,
    ),
    lacksGreedy &&
      'The greedy branch takes 13 agents or more, and no such market may be sent. Add --skip conformance for another mechanism, or --skip-regimes greedy to do without that branch.',
    replies.failed > 0 &&
      !campaign.properties.includes('answers') &&
      `The subject gave no outcome in ${replies.failed} cases; check the property "answers" to see why.`,
    replies.paid > 0 &&
      replies.unpaid > 0 &&
      `The subject left out its payments in ${replies.unpaid} cases, but not in others.`,
    isBoundOpen &&
      tally.findings.size === 0 &&
      'No truthful mechanism has a ratio below 2, but the properties that would show it were not all checked.',
  ].filter((reason) => typeof reason === 'string');
}

/** A pass needs no violation, every quota met, and every property applied. */
export function buildReport(heading: Heading, tally: Tally): Report {
  const { campaign } = heading;
  const quotas = quotasFor(heading, tally.instances);
  const reasons = shortcomings(heading, tally, quotas);
  const isThorough = reasons.length === 0;
  const givesNoPayments = tally.replies.paid === 0 && tally.replies.unpaid > 0;
  const statusOf = ({ name, needsPayments }: Law): Report['properties'][number]['status'] => {
    if (tally.findings.has(name)) return 'fail';
    if (!campaign.properties.includes(name) || (needsPayments && givesNoPayments)) return 'skipped';
    return isThorough && tally.checked.get(name) ? 'pass' : 'inconclusive';
  };
  const properties = LAWS.map((law) => ({
    name: law.name,
    status: statusOf(law),
    checked: tally.checked.get(law.name) ?? 0,
  }));
  const idle = properties
    .filter(({ status, checked }) => status === 'inconclusive' && checked === 0)
    .map(({ name }) => name);
  if (idle.length > 0) reasons.push(`These properties never applied: ${idle.join(', ')}.`);
  if (properties.every(({ status }) => status === 'skipped'))
    reasons.push('The chosen properties need payments, and the subject gives none.');

  const { subject, seed, shard } = heading;
  const own = campaign.around === undefined ? [] : ['only markets made from the one given'];
  const narrowed = [...new Set([...own, ...describeNarrowing(campaign), ...tally.narrowed])];
  const report: Report = {
    format: REPORT_FORMAT,
    version: versionFor(campaign),
    release: VERSION,
    verdict: tally.findings.size > 0 ? 'fail' : reasons.length > 0 ? 'inconclusive' : 'pass',
    reasons,
    subject,
    seed,
    campaign,
    shard,
    stopped: tally.stopped,
    narrowed: narrowed.length > 0 ? narrowed : undefined,
    flaky: tally.flaky.length > 0 ? tally.flaky : undefined,
    instances: tally.instances,
    queries: tally.queries,
    largest: tally.largest,
    regimes: Object.fromEntries(Object.keys(quotas).map((name) => [name, tally.regimes.get(name) ?? 0])),
    quotas,
    properties,
    counterexamples: LAWS.flatMap(({ name }) => tally.findings.get(name) ?? []),
    lowerBound: tally.lowerBound,
    replies: tally.replies,
    ratios: tally.ratios,
    spend: tally.spend,
  };
  // Through JSON, so that it equals the report that `merge` reads back.
  return JSON.parse(JSON.stringify(report));
}
