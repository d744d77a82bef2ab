import type { Hunted } from '../campaign/hunt.js';
import type { ReplayedFile } from '../campaign/replay.js';
import { listOf } from '../formats/plain-instance.js';
import type { Report, Verdict } from '../formats/report.js';
import type { Audit } from '../laws/audit.js';
import { findingLines, instanceLines, stderrLines } from './instance.js';
import { type Colors, columns, indent, paintStatus, plural, printable, wrap } from './text.js';

export function describeSubject({ subject }: Report): string {
  return subject[0] === '--relaxation' ? "the reference, with the paper's solver" : (subject[1] ?? 'the reference');
}

export function summaryOf({ verdict, instances, regimes, counterexamples, seed, shard }: Report): string {
  const found = verdict === 'fail' ? plural(counterexamples.length, 'violation') : 'no violation';
  const part = shard === undefined ? '' : `, shard ${shard.index}/${shard.count}`;
  return `${found} in ${plural(instances, 'generated instance')} (${regimes.greedy} greedy), seed ${seed}${part}`;
}

function verdictLine(colors: Colors, verdict: Verdict, detail: string): string {
  return `${colors.bold(paintStatus(colors, verdict.toUpperCase()))}: ${detail}`;
}

function regimeLines({ regimes, quotas }: Report, colors: Colors): string[] {
  const cells = Object.entries(quotas).map(([name, quota]) => [
    name,
    `${regimes[name]}/${quota}${regimes[name] < quota ? ' short' : ''}`,
  ]);
  const height = Math.ceil(cells.length / 2);
  const rows = listOf(height, (row) => [0, 1].flatMap((column) => cells[row + column * height] ?? []));
  return columns(rows, (cell) => (cell.includes(' short') ? colors.yellow(cell) : cell));
}

export function reportLines(report: Report, colors: Colors): string[] {
  const { properties, counterexamples, lowerBound, reasons, verdict } = report;
  const rows = properties.map(({ name, status, checked }) => [
    name,
    status,
    status === 'skipped' ? '' : String(checked),
  ]);
  // After --bail, the regimes of a handful of instances say nothing.
  const regimes =
    report.stopped === 'bail'
      ? []
      : [colors.bold('Regimes (instances/quota)'), ...indent(regimeLines(report, colors)), ''];
  return [
    colors.bold(`Properties of ${printable(describeSubject(report))} (status, cases)`),
    ...indent(columns(rows, (cell) => paintStatus(colors, cell))),
    '',
    ...regimes,
    ...(lowerBound === undefined ? [] : [colors.bold('Lower bound'), ...indent(wrap(lowerBound.message)), '']),
    ...counterexamples.flatMap((finding) => [
      colors.bold(colors.red(`Violation of ${finding.property}`)),
      ...indent(findingLines(finding)),
      '',
    ]),
    verdictLine(colors, verdict, summaryOf(report)),
    ...indent(
      (verdict === 'fail' && report.stopped ? reasons.slice(0, 1) : reasons).flatMap((reason) => wrap(reason)),
    ),
  ];
}

export function replayLines(verdict: Verdict, files: readonly ReplayedFile[], colors: Colors): string[] {
  const details = ({ mistake, reason, violations }: ReplayedFile): string[] => [
    ...violations.flatMap(({ property, message, stderr }) => [
      ...wrap(`${property}: ${message}`),
      ...stderrLines(stderr),
    ]),
    ...(mistake !== undefined && violations.length > 0
      ? wrap(`This case was made for the mistake: ${mistake}`)
      : []),
    ...(reason === undefined ? [] : wrap(reason)),
  ];
  const failed = files.filter((file) => file.verdict === 'fail').length;
  return [
    ...files.flatMap((file) => [
      `${paintStatus(colors, file.verdict)}  ${printable(file.file)}`,
      ...indent(details(file)),
    ]),
    '',
    verdictLine(colors, verdict, `a violation in ${failed} of ${plural(files.length, 'file')}`),
  ];
}

export function auditLines({ verdict, properties, violations }: Audit, colors: Colors): string[] {
  const isOpen = properties.some(({ status }) => status === 'inconclusive');
  return [
    ...columns(
      properties.map(({ name, status }) => [name, status]),
      (cell) => paintStatus(colors, cell),
    ),
    '',
    ...violations.flatMap(({ property, message }) => [colors.red(property), ...indent(wrap(message))]),
    ...(violations.length > 0 ? [''] : []),
    verdictLine(colors, verdict, `${plural(violations.length, 'violation')} in this one outcome`),
    ...(isOpen ? ['  An inconclusive property met too many ties or too large a search to be decided.'] : []),
    '  The properties about other bids need an implementation to ask: use check.',
  ];
}

export function huntLines(
  { verdict, instances, seed, message, violation, instance, target, best }: Hunted,
  colors: Colors,
): string[] {
  return [
    ...wrap(message),
    ...(instance === undefined ? [] : ['', ...indent(instanceLines(instance))]),
    '',
    ...(violation === undefined ? [] : [...wrap(violation), '']),
    verdictLine(
      colors,
      verdict,
      `best ${target} ${Number(best.toPrecision(8))} in ${plural(instances, 'instance')}, seed ${seed}`,
    ),
  ];
}
