// Wrote test/fixtures/version-1/iterates.json and stopped.subgrad-result.json.
// usage: tsx test/released/record.ts LIBRARY, with the dist/library.js of a build of commit 96d76a3.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const regression = { generate: 'regression', rows: 14, variables: 4 };
const classes = { generate: 'classification', rows: 14, variables: 4 };
const sparse = { ...classes, nonzeros: 2 };
const DATA_TERMS = [
  { type: 'squared', data: regression, intercept: true },
  { type: 'squared', data: sparse, intercept: true, rowsPerComponent: 3 },
  { type: 'absolute', data: regression, intercept: true, rowsPerComponent: 4, weight: 2 },
  { type: 'quantile', tau: 0.3, data: sparse, intercept: true },
  { type: 'huber', delta: 0.4, data: regression, intercept: true },
  { type: 'hinge', data: sparse, intercept: true },
  { type: 'logistic', data: classes, intercept: true },
  { type: 'logistic', data: sparse, intercept: true, rowsPerComponent: 2 },
  { type: 'distance', data: { generate: 'points', rows: 6, variables: 5 }, rowsPerComponent: 2, weight: 0.1 },
  { type: 'formula', f: 'abs(x1 - t) + (x2 + x5 - t)^2 + abs(x3 + x4)', data: { t: [0.5, -1, 2] } },
];
const REGULARISERS = [
  [],
  [{ type: 'l1', weight: 0.7, spread: true }],
  [
    { type: 'l2Squared', weight: 0.3, center: 0.1, spread: true },
    { type: 'l1', weight: 0.2, center: -0.2, spread: true },
    { type: 'l1', weight: 0.4, spread: true, step: 'subgradient' },
  ],
  [{ type: 'l1' }, { type: 'l2Squared', weight: 0.5 }],
];
const CONSTRAINTS = [
  undefined,
  { type: 'nonnegative' },
  { type: 'box', lower: -0.3, upper: [0.2, 0.4, null, 1, 0.1] },
  { type: 'ball', center: 0.1, radius: 0.5 },
  { type: 'l1Ball', radius: 0.6 },
  { type: 'simplex', total: 1.5 },
  { type: 'halfspace', normal: [1, -2, 0.5, 3, 1], offset: -0.3 },
  { type: 'affine', A: [[1, 1, 1, 0, 2]], b: [1] },
];
const DUALS = [
  { type: 'assignmentDual', data: { generate: 'assignment', agents: 3, jobs: 12 } },
  { type: 'setCoverDual', data: { generate: 'cover', rows: 5, columns: 20, density: 0.3 } },
  { type: 'lagrangianDual', data: { generate: 'choices', blocks: 10 } },
];

// No step is a power, whose last digit depends on the Node.
const step = { rule: 'diminishing' };
const runs = [
  { method: 'classic', step },
  { method: 'incremental', step },
  { method: 'incremental', step: { rule: 'path' }, order: 'shuffled', seed: 3 },
  { method: 'incremental', step: { rule: 'constant' }, order: 'random', epsilon: 0.01, stepDecay: 1 },
  { method: 'proximal', step },
  ...['projectBoth', 'projectLast', 'subgradientFirst'].map((variant) => ({
    method: 'proximalSubgradient',
    variant,
    step,
  })),
];

async function record(library: string) {
  const { solve } = createRequire(__filename)(resolve(library));
  const write = (name: string, text: string) =>
    writeFileSync(resolve(__dirname, '../fixtures/version-1', name), `${text}\n`);
  const problems = DATA_TERMS.flatMap((term, t) =>
    CONSTRAINTS.flatMap((constraint, c) =>
      [0, 2].map((shift) => ({ objective: [term, ...REGULARISERS[(t + c + shift) % 4]], constraint })),
    ),
  );
  const lines: string[] = [];
  for (const problem of [...problems, ...DUALS.map((term) => ({ objective: [term] }))]) {
    const result = await solve({ ...problem, runs, stop: { cycles: 6, gap: 0 } });
    lines.push(JSON.stringify({ problem, last: result.runs.map((run) => run.last.x) }));
  }
  write('iterates.json', `{"runs":${JSON.stringify(runs)},"cycles":6,"cases":[\n${lines.join(',\n')}\n]}`);

  const problem = { objective: [DATA_TERMS[4], ...REGULARISERS[2]], constraint: CONSTRAINTS[2], runs };
  const text = JSON.stringify({ ...problem, stop: { cycles: 3, gap: 0 } });
  const stopped = await solve(JSON.parse(text));
  write('stopped.subgrad-result.json', JSON.stringify({ ...stopped, provenance: { ...stopped.provenance, text } }));
}

void record(process.argv[2]);
