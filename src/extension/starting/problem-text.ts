// Writes a commented problem file.
import type { Model } from './models';

/** The keys of the data term besides its `type`, in order. One that is undefined is left out. */
export type TermSettings = { data: string } & Record<string, unknown>;

const COMMENTS: Record<string, string> = {
  data: 'relative to this file',
  exclude: 'all other columns are features',
  intercept: 'a constant term, as the last variable',
  missing: 'rows with a missing value are left out, and counted',
  weights: 'the trials of each row; the target is the share of them that succeeded',
  sense: 'of the original problem',
};

const json = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(json).join(', ')}]` : JSON.stringify(value);

export function problemText(model: Model, settings: TermSettings, value?: number): string {
  const { name, type, formula, penalty, parameter } = model;
  const own = parameter && !penalty ? { [parameter.key]: value } : {};
  const keys = Object.entries({ type, ...own, ...settings }).filter(([, each]) => each !== undefined);
  const lines = keys.map(([key, each], at) => {
    const comma = at < keys.length - 1 ? ',' : '';
    return `      "${key}": ${json(each)}${comma}${key in COMMENTS ? ` // ${COMMENTS[key]}` : ''}`;
  });
  const ending = penalty
    ? ['    },', `    // Adds ${penalty.formula}.`, `    { "type": "${penalty.type}", "${parameter?.key}": ${value} }`]
    : ['    }'];
  return [
    `// ${name}: ${settings.data.replace(/\s/g, ' ')}`,
    '{',
    '  // The sum of these terms is optimised. Nothing is divided by the number of rows.',
    '  "objective": [',
    `    // ${formula}.`,
    '    {',
    ...lines,
    ...ending,
    '  ],',
    '  // "auto" needs no tuning and proves its answer. Ctrl+Space in the list offers other runs.',
    '  "runs": [',
    '    { "method": "auto" }',
    '  ]',
    '}',
    '',
  ].join('\n');
}
