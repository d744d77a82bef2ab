import { round } from '../formats/plain-instance.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Finding, Histogram, Reach, Report } from '../formats/report.js';
import { queriesOf } from '../formats/report.js';
import { furthest, NO_REACH } from '../probing/log.js';
import type { CaseResult } from './case-runner.js';

/** The last bin takes everything beyond it. */
function emptyHistogram(binWidth: number, bins: number): Histogram {
  return { binWidth, counts: new Array(bins).fill(0), largest: 0 };
}

function addValue(histogram: Histogram, value: number | undefined): void {
  if (value === undefined || Number.isNaN(value)) return;
  const rounded = round(Math.max(0, Math.min(value, 1e9)), 6);
  // Bins hold their upper edge, so that a whole budget counts as within it.
  histogram.counts[
    Math.max(0, Math.min(histogram.counts.length, Math.ceil(round(rounded / histogram.binWidth, 9))) - 1)
  ]++;
  histogram.largest = Math.max(histogram.largest, rounded);
}

function addHistogram(histogram: Histogram, other: Histogram): void {
  histogram.counts = histogram.counts.map((count, bin) => count + (other.counts[bin] ?? 0));
  histogram.largest = Math.max(histogram.largest, other.largest);
}

/** The sums behind a report. They do not depend on how the cases were split among jobs or shards. */
export class Tally {
  instances = 0;
  largest: Reach = NO_REACH;
  readonly flaky: string[] = [];
  /** What was left out after a crash. */
  readonly narrowed: string[] = [];
  private caseQueries = 0;
  readonly regimes: Map<string, number> = new Map();
  readonly checked: Map<PropertyName, number> = new Map();
  /** The earliest for each property. */
  readonly findings: Map<PropertyName, Finding> = new Map();
  readonly replies: Report['replies'] = { paid: 0, unpaid: 0, failed: 0 };
  readonly ratios: Histogram = emptyHistogram(0.5, 28);
  readonly spend: Histogram = emptyHistogram(0.05, 22);
  lowerBound?: Report['lowerBound'];
  stopped?: Report['stopped'];

  /** Jobs may each shrink a violation of one property. Only the replies for the one that is kept are counted. */
  get queries(): number {
    return this.caseQueries + queriesOf([...this.findings.values()]);
  }

  /** Returns the findings that are news. */
  addCase(result: CaseResult): Finding[] {
    // The user's own files are left out of the counts, so that saving a counterexample does not change them.
    // So is the ladder, whose height depends on speed.
    const isCounted = !['regression', 'corpus', 'rung'].includes(result.kind);
    if (isCounted) {
      for (const name of result.applied) increase(this.checked, name, 1);
    }
    if (result.reply !== undefined && (isCounted || (result.kind === 'rung' && result.reply === 'failed')))
      this.replies[result.reply]++;
    if (result.kind !== 'rung') this.caseQueries += result.queries;
    this.largest = furthest(this.largest, result.largest);
    this.flaky.push(...result.flaky.map(({ property, message }) => `${property}: ${message}`));
    if (result.kind === 'generated' && result.regimes !== undefined) this.instances++;
    for (const name of result.regimes ?? []) increase(this.regimes, name, 1);
    addValue(this.ratios, result.ratio);
    addValue(this.spend, result.spend);
    this.lowerBound ??= result.lowerBound;
    return result.findings.filter((finding) => this.addFinding(finding));
  }

  addReport(report: Report): void {
    this.instances += report.instances;
    this.caseQueries += (report.queries ?? 0) - queriesOf(report.counterexamples);
    this.largest = furthest(this.largest, report.largest ?? NO_REACH);
    this.flaky.push(...(report.flaky ?? []));
    this.narrowed.push(...(report.narrowed ?? []));
    for (const [name, count] of Object.entries(report.regimes)) increase(this.regimes, name, count);
    for (const { name, checked } of report.properties) increase(this.checked, name, checked);
    for (const kind of ['paid', 'unpaid', 'failed'] as const) this.replies[kind] += report.replies[kind];
    addHistogram(this.ratios, report.ratios);
    addHistogram(this.spend, report.spend);
    for (const finding of report.counterexamples) this.addFinding(finding);
    this.lowerBound ??= report.lowerBound;
    if (this.stopped !== 'interrupt') this.stopped = report.stopped ?? this.stopped;
  }

  private addFinding(finding: Finding): boolean {
    const { property, via, order = 0 } = finding;
    const held = this.findings.get(property);
    // What showed while shrinking counts only for as long as the case that was being shrunk does.
    if (via !== undefined && (this.findings.get(via)?.order ?? order) < order) return false;
    const isAside = (entry: Finding): number => Number(entry.via !== undefined);
    if (held !== undefined && (isAside(finding) - isAside(held) || order - (held.order ?? 0)) >= 0) return false;
    for (const other of this.findings.values())
      if (other.via === property && other.order !== order) this.findings.delete(other.property);
    this.findings.set(property, finding);
    return true;
  }
}

function increase<K>(counts: Map<K, number>, key: K, amount: number): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}
