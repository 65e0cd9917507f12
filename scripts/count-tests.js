const { stripVTControlCharacters } = require('node:util');

/** Closing lines: vitest's "Tests  1 failed | 2 passed (3)", a plain "2 passed, 1 failed", and mocha's "2 passing". */
const CLOSING = /^\s*(Tests\s+\d.*|(\S+: )?\d+ passed, \d+ failed.*|\d+ (passing|failing|pending)\b.*)$/gm;

/** What a stage's output says of its tests. One that lists none, such as lint, is one check. The exit code rules. */
function countTests(output, succeeded) {
  const closing = (stripVTControlCharacters(output).match(CLOSING) ?? []).join('\n');
  const sum = (words) =>
    [...closing.matchAll(new RegExp(`(\\d+) (${words})`, 'g'))].reduce((total, [, count]) => total + Number(count), 0);
  return {
    passed: closing ? sum('passed|passing') : Number(succeeded),
    failed: Math.max(sum('failed|failing'), Number(!succeeded)),
    skipped: sum('skipped|pending'),
  };
}

module.exports = { countTests };
