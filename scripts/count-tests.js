const { stripVTControlCharacters } = require('node:util');

/** Closing lines: vitest's "Tests  1 failed | 2 passed (3)", a plain "2 passed, 1 failed", and mocha's "2 passing". */
const CLOSING = /^\s*(Tests\s+\d.*|(\S+: )?\d+ passed, \d+ failed.*|\d+ (passing|failing|pending)\b.*)$/gm;

/**
 * What a stage's output says of its tests. One that lists none, such as lint, is one check. The exit code rules, but a
 * stage that `mustRun` also fails by skipping everything.
 */
function countTests(output, succeeded, { mustRun = false } = {}) {
  const closing = (stripVTControlCharacters(output).match(CLOSING) ?? []).join('\n');
  const sum = (words) =>
    [...closing.matchAll(new RegExp(`(\\d+) (${words})`, 'g'))].reduce((total, [, count]) => total + Number(count), 0);
  const passed = closing ? sum('passed|passing') : Number(succeeded);
  const hasFailed = !succeeded || (mustRun && passed === 0);
  return { passed, failed: Math.max(sum('failed|failing'), Number(hasFailed)), skipped: sum('skipped|pending') };
}

function describeStage({ name, passed, failed, skipped }) {
  if (passed + failed === 0) return `skip  ${name} (${skipped} skipped)`;
  const skips = skipped > 0 ? `, with ${skipped} skipped` : '';
  return `${failed > 0 ? 'FAIL' : 'ok  '}  ${name} (${passed} of ${passed + failed}${skips})`;
}

/** A line for each stage, and the totals. */
function summarise(stages) {
  const total = (key) => stages.reduce((sum, stage) => sum + stage[key], 0);
  const skips = total('skipped') > 0 ? `, ${total('skipped')} skipped` : '';
  return [...stages.map(describeStage), `${total('passed')} passed, ${total('failed')} failed${skips}`].join('\n');
}

module.exports = { countTests, summarise };
