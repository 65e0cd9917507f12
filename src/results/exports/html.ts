// One file that needs nothing else: no script, and every chart inline.
import temml from 'temml';
import type { ProblemSummary, Result } from '../../core/result';
import { convergenceFigure, DEFAULT_CHART } from '../analysis/convergence';
import { describeSize, type Fact, problemFacts, runFacts, troublesOf } from '../analysis/facts';
import { formatCount, formatNumber } from '../analysis/format';
import { measuresOf } from '../analysis/measures';
import { pathsFigure } from '../analysis/paths';
import type { Figure } from '../analysis/plot';
import { featuredRun, type Listing, primalListings, residualsFigure, variablesListing } from '../analysis/solution';
import { sweepFigure, sweepsOf, sweepTable } from '../analysis/sweep';
import { headingsOver, runTable, type Table } from '../analysis/table';
import { proofOf, verdictOf } from '../analysis/verdict';
import { REPORT_STYLE } from './html-style';
import { type Content, Markup, tag } from './markup';
import { plotSvg, swatchSvg } from './svg';

/** A longer listing is cut: the CSV export has it all. */
const LISTED_ROWS = 1000;

export function htmlReport(result: Result, title: string): string {
  const head = [
    new Markup('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'),
    new Markup(`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`),
    tag('title', {}, title),
    tag('style', {}, new Markup(REPORT_STYLE)),
  ];
  const { problem, picture } = result;
  const sweeps = sweepsOf(result).map((sweep) => [table(sweepTable(sweep)), figure(sweepFigure(sweep, 'cycles'), 480)]);
  const body = [
    tag('h1', {}, title),
    tag('div', { class: 'scroll' }, formula(problem)),
    note(describeSize(problem)),
    tag('p', { class: `verdict ${proofOf(result).kind}` }, verdictOf(result)),
    troublesOf(result).map((trouble) => tag('p', {}, trouble)),
    problem.warnings.map((warning) => tag('p', {}, tag('strong', {}, 'Warning: '), warning)),
    section('Convergence', convergence(result)),
    section('Runs', table(runTable(result))),
    sweeps.length > 0 && section('Sweep', sweeps),
    picture && section('Paths', figure(pathsFigure(result, picture, []), 480, 480)),
    solution(result),
    section('Details', details(result)),
  ];
  return `<!DOCTYPE html>\n${tag('html', { lang: 'en' }, tag('head', {}, head), tag('body', {}, body)).text}\n`;
}

const note = (text: string | undefined): Content => text && tag('p', { class: 'note' }, text);
const section = (title: string, content: Content): Markup => tag('section', {}, tag('h2', {}, title), content);

function formula({ formula: { latex, text } }: ProblemSummary): Markup {
  try {
    return new Markup(temml.renderToString(`\\displaystyle ${latex}`, { throwOnError: true }));
  } catch {
    return tag('code', {}, text);
  }
}

function convergence(result: Result): Content {
  const settings = { ...DEFAULT_CHART, measure: measuresOf(result)[0], hidden: [] };
  const byCycles = convergenceFigure(result, settings);
  const bySeconds = convergenceFigure(result, { ...settings, against: 'seconds' });
  const width = [720, 430, 260][byCycles.plots.length - 1] ?? 430;
  return [figure(byCycles, width), figure({ ...bySeconds, caption: 'The same, against time.' }, width)];
}

function figure({ plots, caption }: Figure, width: number, height = 230): Markup {
  const panes = plots.map((plot) => {
    const legend = plot.legend.map((entry) => tag('span', {}, swatchSvg(entry), entry.label));
    const heading = plots.length > 1 && tag('h3', {}, plot.title);
    return tag('div', {}, heading, plotSvg(plot, width, height), tag('div', { class: 'legend' }, legend));
  });
  return tag('figure', {}, tag('div', { class: 'plots' }, panes), tag('figcaption', {}, caption));
}

function table({ columns, rows, note: text }: Table): Content {
  const row = (cell: string, texts: string[]): Markup =>
    tag(
      'tr',
      {},
      texts.map((each, at) => tag(cell, { class: columns[at].align === 'right' ? 'right' : undefined }, each)),
    );
  const over = headingsOver(columns).map(({ title, span }) => tag('th', { colspan: span }, title));
  const titles = columns.map(({ title }) => title);
  const body = rows.map((texts) => row('td', texts));
  const head = tag('thead', {}, over.length > 0 && tag('tr', {}, over), row('th', titles));
  return [tag('div', { class: 'scroll' }, tag('table', {}, head, tag('tbody', {}, body))), note(text)];
}

function listing({ title, note: text, digits, columns }: Listing): Content {
  const count = columns[0].values.length;
  const rows = Array.from({ length: Math.min(count, LISTED_ROWS) }, (_, row) =>
    columns
      .map(({ values }) => values[row])
      .map((value) => (typeof value === 'string' ? value : formatNumber(value, digits))),
  );
  const listed = table({
    columns: columns.map((each) => ({
      title: each.title,
      align: typeof each.values[0] === 'number' ? 'right' : 'left',
    })),
    rows,
    note: count > LISTED_ROWS ? `The first ${formatCount(LISTED_ROWS)} rows. The solution's CSV has all.` : undefined,
  });
  const folded = tag('details', {}, tag('summary', {}, `${formatCount(count)} rows`), listed);
  return [tag('h3', {}, title), note(text), count > 30 ? folded : listed];
}

function solution(result: Result): Content {
  const run = featuredRun(result);
  if (!run) return undefined;
  const listings = [variablesListing(result, run), ...(run.primal ? primalListings(run.primal) : [])];
  const residuals = (run.residuals ?? []).map((each) => figure(residualsFigure(result, run, each), 560));
  return section(`Solution of ${run.name}`, [
    listings.map(listing),
    residuals.length > 0 && [tag('h3', {}, 'Residuals'), residuals],
  ]);
}

function details(result: Result): Content {
  const list = (facts: Fact[]): Markup =>
    tag(
      'dl',
      {},
      facts.map(([term, text]) => [tag('dt', {}, term), tag('dd', {}, text)]),
    );
  const { text } = result.provenance;
  return [
    list(problemFacts(result)),
    result.runs.map((run) => tag('details', {}, tag('summary', {}, run.name), list(runFacts(run)))),
    text && tag('details', {}, tag('summary', {}, 'Problem file'), tag('pre', { class: 'scroll' }, text)),
  ];
}
