import { GUARANTEED_RATIO } from '../../../src/mechanism/constant.js';
import { round } from '../../formats/plain-instance.js';
import type { Finding, Report } from '../../formats/report.js';
import { shellWords } from '../../formats/shell.js';
import { regimesFor } from '../../generators/catalogue.js';
import { LAWS } from '../../laws/catalogue.js';
import { agentRows, describeSetting, outcomeOf } from '../instance.js';
import { describeSubject, summaryOf } from '../terminal.js';
import { bidChart, histogramChart } from './charts.js';
import { html, type Markup } from './markup.js';
import { STYLE } from './style.js';

function table(header: readonly string[], rows: readonly Markup[], kind = ''): Markup {
  return html`<div class="scroll ${kind}"><table><thead><tr>${header.map((cell) => html`<th>${cell}</th>`)}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

function propertiesSection({ properties, lowerBound }: Report): Markup {
  const rows = properties.map(({ name, status, checked }) => {
    const label = status === 'fail' ? html`<a href="#${name}">${name}</a>` : name;
    const statement = LAWS.find((law) => law.name === name)?.statement;
    return html`<tr><td>${label}</td><td class="${status}">${status}</td><td>${checked}</td><td class="soft">${statement}</td></tr>`;
  });
  return html`<h2>Properties</h2>${table(['property', 'status', 'cases', 'statement'], rows)}
${lowerBound && html`<p class="soft">Lower bound: ${lowerBound.message}</p>`}`;
}

function counterexampleSection(finding: Finding): Markup {
  const { property, message, instance, probes, command, plot } = finding;
  const [header, ...agents] = agentRows(instance, outcomeOf(finding));
  const rows = agents.map(
    (cells, agent) =>
      html`<tr class="${agent === plot?.agent ? 'marked' : ''}">${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`,
  );
  const stderr = probes.at(-1)?.fault?.stderr;
  return html`<section id="${property}" class="counterexample"><h3 class="fail">${property}</h3><p>${message}</p>
${stderr && html`<p class="soft">Its standard error ended with:</p><pre>${stderr}</pre>`}
<div class="pair">${bidChart(finding)}<div><div class="soft">${describeSetting(instance)}</div>${table(header, rows, 'agents')}</div></div>
${command && html`<pre>${command}</pre>`}</section>`;
}

function spreadSection({ ratios, spend, campaign }: Report): Markup {
  const claimed = round(campaign.ratio ?? GUARANTEED_RATIO.lo, 4);
  return html`<div class="pair"><section id="ratios"><h2>Approximation ratios</h2>
<p class="soft">The best set that a quick search finds, over the winners' value. The largest was ${ratios.largest}.</p>
${histogramChart(ratios, claimed, `claimed: ${claimed}`, 'ratio')}</section>
<section id="spend"><h2>Budget use</h2>
<p class="soft">The payments as a share of the budget, in each generated instance. The largest was ${spend.largest}.</p>
${histogramChart(spend, 1, 'the budget', 'share of the budget')}</section></div>`;
}

function regimesSection({ regimes, quotas }: Report): Markup {
  const rows = Object.entries(quotas).map(([name, quota]) => {
    const count = regimes[name] ?? 0;
    const meaning = regimesFor(true).find((regime) => regime.name === name)?.meaning;
    const meter = html`<meter max="${quota}" low="${quota - 0.5}" optimum="${quota}" value="${Math.min(count, quota)}"></meter>`;
    return html`<tr><td>${name}</td><td class="${count < quota ? 'inconclusive' : ''}">${count}</td><td>${quota}</td><td>${meter}</td><td class="soft">${meaning}</td></tr>`;
  });
  return html`<section id="regimes"><h2>Regimes</h2>${table(['regime', 'instances', 'quota', 'met', 'meaning'], rows)}</section>`;
}

/** One page with no script and nothing to fetch. */
export function htmlPage(report: Report): string {
  const { verdict, reasons, counterexamples, subject, release } = report;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>edp-verify: ${verdict}</title><style>${STYLE}</style></head><body>
<h1><span class="${verdict}">${verdict.toUpperCase()}</span> ${describeSubject(report)}</h1>
<p>${summaryOf(report)} <span class="soft">· edp-verify ${release} ${shellWords(subject)}</span></p>
${reasons.map((reason) => html`<p class="inconclusive">${reason}</p>`)}
${propertiesSection(report)}
${counterexamples.length > 0 && html`<h2>Counterexamples</h2>${counterexamples.map(counterexampleSection)}`}
${spreadSection(report)}
${regimesSection(report)}
</body></html>
`.text;
}
