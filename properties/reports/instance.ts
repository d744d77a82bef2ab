import type { Outcome } from '../../src/model/instance.js';
import { areEqual, type PlainInstance } from '../formats/plain-instance.js';
import type { Finding } from '../formats/report.js';
import { show } from '../laws/amounts.js';
import { columns, indent, plural, printable, printableLines, showVector, wrap } from './text.js';

const MOST_ROWS = 40;

export function describeSetting({ costs, budget, delta, epsilon }: PlainInstance): string {
  return `${plural(costs.length, 'agent')}, B = ${budget}, δ = ${delta}, ε = ${epsilon}`;
}

/** A header and one row an agent. */
export function agentRows(instance: PlainInstance, outcome?: Outcome): string[][] {
  const fate = (agent: number): string[] => {
    if (outcome === undefined) return [];
    const payment = outcome.payments?.[agent];
    return [outcome.winners.includes(agent) ? 'wins' : 'loses', payment === undefined ? '' : show(payment)];
  };
  return [
    ['agent', 'bid', ...(outcome ? ['outcome', outcome.payments ? 'paid' : ''] : []), 'vector'],
    ...instance.costs.map((cost, agent) => [
      String(agent),
      String(cost),
      ...fate(agent),
      showVector(instance.features[agent]),
    ]),
  ];
}

export function instanceLines(instance: PlainInstance, outcome?: Outcome): string[] {
  const rows = instance.costs.length === 0 ? [] : agentRows(instance, outcome);
  const more = rows.length > MOST_ROWS + 1 ? [`… and ${rows.length - MOST_ROWS - 1} more`] : [];
  return [describeSetting(instance), ...columns(rows.slice(0, MOST_ROWS + 1)), ...more];
}

/** What the subject said about the counterexample's own instance. */
export function outcomeOf({ probes, instance }: Finding): Outcome | undefined {
  return probes.find((probe) => areEqual(probe.instance, instance))?.outcome;
}

export function stderrLines(stderr: string | undefined): string[] {
  return stderr === undefined
    ? []
    : ['Its standard error ended with:', ...indent(printableLines(stderr).slice(-12))];
}

/** A counterexample in words, with its numbers and the way to reproduce it. */
export function findingLines(finding: Finding): string[] {
  const { message, instance, probes, file, command } = finding;
  return [
    ...wrap(message),
    ...stderrLines(probes.at(-1)?.fault?.stderr),
    ...(probes.length > 2 ? [`It takes a sequence of ${probes.length} instances to show; the last is below.`] : []),
    '',
    ...instanceLines(instance, outcomeOf(finding)),
    ...(file === null ? [] : ['', `Saved as    ${printable(file)}`]),
    ...(command === undefined ? [] : [`Reproduce   ${printable(command)}`]),
  ];
}
