// Small problems whose answers are known in closed form.

/**
 * loss = 2·air + 1 on all rows but one outlier, 30 too high. Least absolute deviations passes through the other rows,
 * so its optimum is 30, at (2, 1).
 */
export const PLANT_CSV = `air,loss\n${[1, 2, 3, 4, 5, 6, 7].map((air) => `${air},${2 * air + (air === 4 ? 31 : 1)}\n`).join('')}`;

export const PLANT_TERM = { type: 'absolute', data: 'plant.csv', target: 'loss', intercept: true };

export const problemText = (problem: object) => `// A test\n${JSON.stringify(problem, null, 2)}\n`;

export const PLANT = { objective: [PLANT_TERM], stop: { cycles: 200 } };

/** It runs until it is stopped. */
export const ENDLESS = {
  objective: [{ type: 'absolute', data: { generate: 'regression', rows: 5000 } }],
  stop: { cycles: 1e12, seconds: 3600 },
  runs: [{ method: 'incremental', step: { rule: 'constant', size: 1e-4 } }],
};

/** |x − 3|. It prints when it is loaded, and leaves a file named "ran" beside itself. */
export const TELLTALE_MODULE = `
require('node:fs').writeFileSync(require('node:path').join(__dirname, 'ran'), '');
console.log('the module says hello');
module.exports = {
  variables: 1,
  components: 1,
  value: (i, x) => Math.abs(x[0] - 3),
  subgradient: (i, x) => [Math.sign(x[0] - 3)],
};
`;

export const WITH_MODULE = {
  objective: [{ type: 'module', path: 'own.js' }],
  runs: [{ method: 'classic', step: { rule: 'constant', size: 1 }, stop: { cycles: 5 } }],
};
