// The problem and the runs in words.
import { isComponentwise } from '../../core/methods';
import type { DataSummary, ProblemSummary, Result, RunResult } from '../../core/result';
import { formatCount, formatNumber, formatStatus, formatTolerance, plural } from './format';

/** A heading and its text. */
export type Fact = [string, string];

const BOUND_SOURCES = { user: 'as given', data: 'from the data', estimate: 'a running estimate' };

const present = (facts: [string, string | false | null | undefined][]): Fact[] =>
  facts.filter((fact): fact is Fact => Boolean(fact[1]));

export function describeSize({ variables, components, data }: ProblemSummary): string {
  const rows = data.reduce((sum, each) => sum + each.rows, 0);
  const dropped = data.reduce((sum, each) => sum + each.dropped, 0);
  const parts = [plural(variables, 'variable'), plural(components, 'component')];
  if (rows > 0) parts.push(plural(rows, 'row') + (dropped > 0 ? ` (${formatCount(dropped)} more dropped)` : ''));
  return parts.join(' · ');
}

export function describeData(data: DataSummary): string {
  return [
    data.source,
    data.format !== data.source && [data.format, data.encoding].filter(Boolean).join(', '),
    `${formatCount(data.rows)} × ${formatCount(data.columns)}`,
    data.nonzeros !== undefined && plural(data.nonzeros, 'nonzero'),
    data.dropped > 0 && `${plural(data.dropped, 'row')} dropped`,
    data.target && `target ${data.target}`,
    data.labels && `${data.labels[0]} is −1, ${data.labels[1]} is +1`,
    data.shares && 'the targets are shares',
  ]
    .filter(Boolean)
    .join(' · ');
}

export function problemFacts({ problem, provenance }: Result): Fact[] {
  return present([
    ['Objective', problem.formula.text],
    ...problem.data.map((data): Fact => [`Data of term ${data.term + 1}`, describeData(data)]),
    ['Solved', provenance.created.replace('T', ' ').replace(/(\.\d+)?Z$/, ' UTC')],
    ['Version', provenance.product],
    ['Problem hash', provenance.hash.slice(0, 16)],
  ]);
}

function describeSettings(settings: object): string {
  return Object.entries(settings)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => `${key} ${typeof value === 'number' ? formatNumber(value) : value}`)
    .join(', ');
}

export function runFacts({ settings, guarantee, ...run }: RunResult): Fact[] {
  const { method, order, seed, variant, epsilon, stepDecay, averaging } = settings;
  const ordered = !isComponentwise(method) ? {} : { order, seed: order === 'cyclic' ? undefined : seed };
  const options = describeSettings({ ...ordered, variant, epsilon, stepDecay, averaging });
  const { floor, cycleBound, subgradientBound } = guarantee ?? {};
  return present([
    ['Outcome', run.message],
    ['Proven bound', run.bound !== null && `${formatNumber(run.bound, 10)} (gap ${formatTolerance(run.gap)})`],
    [guarantee?.theorem ?? 'Theory', guarantee?.statement],
    ['Error floor', floor !== undefined && formatNumber(floor, 3)],
    [
      'Cycle bound',
      cycleBound && `error at most ${formatNumber(cycleBound.error, 3)} within ${plural(cycleBound.cycles, 'cycle')}`,
    ],
    [
      'Subgradient bound',
      subgradientBound && `${formatNumber(subgradientBound.value, 4)}, ${BOUND_SOURCES[subgradientBound.source]}`,
    ],
    ['Mean of iterates', run.average && `objective ${formatNumber(run.average.objective)}`],
    ['Method', [method, options, plural(run.threads, 'thread')].filter(Boolean).join(', ')],
    ['Step', settings.step && describeSettings(settings.step).replace(/^rule /, '')],
    ['Stops at', describeSettings(settings.stop)],
  ]);
}

/** What went wrong, or qualifies an answer, once for each status: the first such run speaks for the others. */
export function troublesOf({ runs }: Result): string[] {
  return (['failed', 'diverged', 'stalled', 'optimal', 'cycleLimit', 'timeLimit'] as const).flatMap((status) => {
    const [first, ...others] = runs.filter((run) => run.status === status && run.message);
    if (!first) return [];
    const verb =
      status === 'optimal' ? 'is optimal' : status.endsWith('Limit') ? `met its ${formatStatus(status)}` : status;
    return `${first.name} ${verb}${others.length > 0 ? ` (and ${others.length} more)` : ''}. ${first.message}`;
  });
}
