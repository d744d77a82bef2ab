import { replaceFile } from '../formats/atomic.js';
import { formatJson } from '../formats/json.js';
import type { Report } from '../formats/report.js';
import { htmlPage } from '../reports/html/page.js';
import { junitXml } from '../reports/junit.js';
import { reportLines } from '../reports/terminal.js';
import { conclude, present } from './console.js';
import type { JsonFlag } from './flags.js';

export interface ReportFlags extends JsonFlag {
  readonly corpus: string;
  readonly report?: string;
  readonly junit?: string;
  readonly html?: string;
}

/** Prints first, so that a file that cannot be written does not cost the result. */
export function publish(report: Report, flags: ReportFlags): void {
  conclude(report.verdict);
  present(flags.json, report, (colors) => reportLines(report, colors));
  if (flags.report !== undefined) replaceFile(flags.report, formatJson(report));
  if (flags.junit !== undefined) replaceFile(flags.junit, junitXml(report));
  if (flags.html !== undefined) replaceFile(flags.html, htmlPage(report));
}
