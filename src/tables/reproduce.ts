import { Random } from '../core/random';
import type { Result, RunResult } from '../core/result';
import { CYCLE_LIMIT, TABLES, type Table } from './published';

type Solve = (problem: object) => Promise<Result>;

const METHODS = ['classic', 'incremental'] as const;
const SEEDS = [1, 2, 3, 4, 5];
const VARIABLES = 4;

/** The experiment, without runs. The seed draws the blocks Aᵢ and the solution x̄. */
function experiment(components: number, seed: number): object {
  const random = new Random(seed);
  const solution = Array.from({ length: VARIABLES }, () => Number(random.uniform().toFixed(3)));
  const data = { generate: 'experiment', components, variables: VARIABLES, rowsPerComponent: 3, range: 100 };
  return {
    objective: [
      { type: 'squared', data: { ...data, seed, solution }, rowsPerComponent: 3 },
      { type: 'l1', center: solution, spread: true },
    ],
    constraint: { type: 'nonnegative' },
    optimum: { value: 0, point: solution },
  };
}

/** Algorithm 3.2 has one C for both methods, which the text does not state. This is Σ‖gᵢ(x⁰)‖, to three digits. */
async function boundAtStart(problem: object, solve: Solve): Promise<number> {
  const runs = [{ method: 'incremental', step: { rule: 'path' }, stop: { cycles: 0 } }];
  const [run] = (await solve({ ...problem, runs })).runs;
  return Number((run.guarantee?.subgradientBound ?? incomplete(run)).value.toPrecision(3));
}

/** One instance of a table, as a problem file. */
export async function tableProblem(table: Table, seed: number, solve: Solve): Promise<object> {
  const problem = experiment(table.components, seed);
  const step = {
    ...table.step,
    ...(table.step.rule === 'path' && { subgradientBound: await boundAtStart(problem, solve) }),
    [table.setting.key]: table.rows.map(({ value }) => value),
  };
  return {
    ...problem,
    stop: { cycles: CYCLE_LIMIT, ...table.stop },
    runs: METHODS.map((method) => ({ method, step })),
  };
}

function incomplete({ name, status, message = '' }: RunResult): never {
  throw new Error(`The tables are incomplete: run "${name}" ended as ${status}. ${message}`.trim());
}

/** As in the dissertation, a run that never meets its test counts as the limit. */
function cyclesOf(run: RunResult): number {
  if (run.status === 'failed' || run.status === 'cancelled') incomplete(run);
  return run.status === 'reached' ? run.cycles : CYCLE_LIMIT;
}

/** The median over the seeds, and the range where they differ. */
function summarise(counts: number[]): string {
  const sorted = [...counts].sort((a, b) => a - b);
  const [least, median, most] = [sorted[0], sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  return least === most ? `${median}` : `${median} (${least}–${most})`;
}

async function reproduceTable(table: Table, solve: Solve, onSeed: (share: number) => void): Promise<string> {
  const { number, components, description, setting, rows } = table;
  const counts: number[][] = [];
  for (const seed of SEEDS) {
    onSeed(counts.length / SEEDS.length);
    counts.push((await solve(await tableProblem(table, seed, solve))).runs.map(cyclesOf));
  }
  const lines = rows.map((row, i) => [
    row.value < 1e6 ? row.value : row.value.toExponential().replace('+', ''),
    ...METHODS.flatMap((method, j) => [row[method], summarise(counts.map((runs) => runs[j * rows.length + i]))]),
  ]);
  const heads = [setting.symbol, ...METHODS.flatMap((method) => [`${method}, published`, `${method}, ours`])];
  const widths = heads.map((head, j) => Math.max(head.length, ...lines.map((line) => String(line[j]).length)));
  const rule = widths.map((width) => `${'-'.repeat(width - 1)}:`);
  const body = [heads, rule, ...lines].map(
    (cells) => `| ${cells.map((cell, j) => String(cell).padStart(widths[j])).join(' | ')} |`,
  );
  return [`## Table ${number}`, '', `m = ${components}, ${description}.`, '', ...body].join('\n');
}

const INTRODUCTION = `# The dissertation's tables

Cycles to solve the experiment of section 3.2 of V. A. Adona, *Método Subgradiente Incremental para Otimização Convexa
não Diferenciável* (2014). Ours are the median of ${SEEDS.length} seeds, with their range in brackets. ${CYCLE_LIMIT} is the limit: the
test was not met. Entries are uniform on [−100, 100]; the text says [−10, 10], with which its counts do not come out.`;

const CAVEAT = `Tables 3.3 and 3.4 state neither C, γ nor x̄, and the counts swing with all three, so they are not expected to agree.
Ours take γ = 1 and C = Σ‖gᵢ(x⁰)‖ for both methods, and x̄ uniform on [0, 1].`;

/** Runs the four experiments, and sets our counts beside the published ones, in Markdown. */
export async function reproduceTables(
  solve: Solve,
  tables = TABLES,
  onProgress?: (table: string, fraction: number) => void,
): Promise<string> {
  const sections = [INTRODUCTION];
  for (const [done, table] of tables.entries()) {
    const onSeed = (share: number): void => onProgress?.(table.number, (done + share) / tables.length);
    sections.push(await reproduceTable(table, solve, onSeed));
  }
  return `${[...sections, CAVEAT].join('\n\n')}\n`;
}
