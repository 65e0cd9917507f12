// The time to a proven relative gap of 1e-6, beside peers that only have to come as close.
import { median, python, r, repeat, requireAgreement, share, sharedFile, solve, speedRow, type Row } from '../harness';

interface Timed {
  seconds: number;
  value: number;
}

function prove(...objective: object[]): Timed & { optimum: number } {
  const runs = repeat(() => solve({ objective }, '--method', 'auto').runs[0]);
  const [tight] = solve({ objective, stop: { gap: 1e-9 } }, '--method', 'auto').runs;
  if (runs.some(({ status }) => status !== 'optimal')) throw new Error(`auto ended as ${runs[0].status}.`);
  return { seconds: median(runs.map((run) => run.seconds)), value: runs[0].objective!, optimum: tight.objective! };
}

function compare(work: string, peer: string, ours: Timed, theirs: Timed, target: number): Row {
  requireAgreement(work, [ours.value], [theirs.value], 2e-6);
  return speedRow(`Proven 1e-6: ${work}`, peer, ours.seconds, theirs.seconds, target);
}

export async function* deviations(): AsyncGenerator<Row> {
  const data = { generate: 'regression', rows: 2e5, variables: 50, correlation: 0.9, scaleRange: 1e5, noise: 1 };
  await share({ type: 'absolute', data });
  const ours = prove({ type: 'absolute', data });
  yield compare('absolute deviations, 200,000 × 50', 'quantreg', ours, r('quantreg', ours.optimum), 3);
}

export async function* duals(): AsyncGenerator<Row> {
  for (const [name, type, file, target] of [
    ['e801600', 'assignmentDual', 'gap/e801600', 5],
    ['rail507', 'setCoverDual', 'scp/rail507.txt', 1],
  ] as const) {
    const term = { type, data: sharedFile('data', file) };
    await share(term);
    yield compare(name, 'HiGHS', prove(term), python('scipy', 'highs', Number(type === 'setCoverDual')), target);
  }
}

export async function* svm(): AsyncGenerator<Row> {
  const term = { type: 'hinge', data: sharedFile('data/libsvm/a9a') };
  await share(term);
  const ours = prove(term, { type: 'l2Squared', weight: 0.5 });
  yield compare('SVM on a9a', 'LIBLINEAR', ours, python('sklearn', 'liblinear', ours.optimum), 1);
}

export async function* lasso(): AsyncGenerator<Row> {
  const solution = Array.from({ length: 200 }, (_, j) => (j % 10 === 0 ? 2 * Math.cos(j) : 0));
  const data = { generate: 'regression', rows: 1e5, variables: 200, correlation: 0.5, noise: 1, outliers: 0, solution };
  const weight = 1000;
  await share({ type: 'squared', data });
  const ours = prove({ type: 'squared', data }, { type: 'l1', weight });
  const [sklearn, glmnet]: Timed[] = [
    python('sklearn', 'lasso', weight, ours.optimum),
    r('glmnet', ours.optimum, weight),
  ];
  const [peer, theirs] = sklearn.seconds < glmnet.seconds ? ['scikit-learn', sklearn] : ['glmnet', glmnet];
  yield compare('lasso, 100,000 × 200', peer, ours, theirs, 1);
}
