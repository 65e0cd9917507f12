// Compiled against the installed package, as ESM and as CommonJS.
import { ProblemError, solve, type Components, type Problem, type Result } from 'subgrad';

const module: Components = { variables: 1, value: (_, x) => Math.abs(x[0]), subgradient: (_, x) => [Math.sign(x[0])] };
const problem: Problem = { objective: [{ type: 'module', module }], start: new Float64Array(1) };

export const result: Promise<Result> = solve(problem, { onProgress: ({ cycles }) => cycles.toFixed() });
export const pathOf = (error: ProblemError): (string | number)[] => error.issues[0].path;

// @ts-expect-error There is no such term.
solve({ objective: [{ type: 'absolut' }] });
// @ts-expect-error There is no such setting.
solve({ objective: [{ type: 'l1', wieght: 1 }] });
// @ts-expect-error There is no such status.
result.then(({ runs }) => runs[0].status === 'converged');
