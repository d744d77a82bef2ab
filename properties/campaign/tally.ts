import { round } from '../formats/plain-instance.js';
import type { PropertyName } from '../formats/property-names.js';
import type { Finding, Histogram, Report } from '../formats/report.js';
import type { CaseResult } from './job.js';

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
  readonly regimes: Map<string, number> = new Map();
  readonly checked: Map<PropertyName, number> = new Map();
  /** The earliest for each property. */
  readonly findings: Map<PropertyName, Finding> = new Map();
  readonly replies: Report['replies'] = { paid: 0, unpaid: 0, failed: 0 };
  readonly ratios: Histogram = emptyHistogram(0.5, 28);
  readonly spend: Histogram = emptyHistogram(0.05, 22);
  lowerBound?: Report['lowerBound'];
  stopped?: Report['stopped'];

  /** Returns the findings that are news. */
  addCase(result: CaseResult): Finding[] {
    // The user's own files are left out of the counts, so that saving a counterexample does not change them.
    if (result.kind !== 'regression' && result.kind !== 'corpus') {
      for (const name of result.applied) increase(this.checked, name, 1);
      if (result.reply !== undefined) this.replies[result.reply]++;
    }
    if (result.kind === 'generated') this.instances++;
    for (const name of result.regimes) increase(this.regimes, name, 1);
    addValue(this.ratios, result.ratio);
    addValue(this.spend, result.spend);
    this.lowerBound ??= result.lowerBound;
    return result.findings.filter((finding) => this.addFinding(finding));
  }

  addReport(report: Report): void {
    this.instances += report.instances;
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
    const isEarliest = finding.foundAt < (this.findings.get(finding.property)?.foundAt ?? Infinity);
    if (isEarliest) this.findings.set(finding.property, finding);
    return isEarliest;
  }
}

function increase<K>(counts: Map<K, number>, key: K, amount: number): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}
