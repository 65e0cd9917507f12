// Whole terms and runs, offered where one can stand. Whole files are in media/language/snippets.json.
import { LOSSES, REGULARISERS } from '../../core/functions';
import type { Loss, Regulariser } from '../../core/functions/definitions';
import { METHODS } from '../../core/methods';
import { SETS } from '../../problem/sets';

export interface Snippet {
  label: string;
  meaning: string;
  body: string;
}

const term = (type: string, meaning: string, settings?: string): Snippet => ({
  label: type,
  meaning,
  body: `{ "type": "${type}"${settings ? `, ${settings}` : ''} }`,
});

const loss = ({ name, title, parameter }: Loss): Snippet => {
  const own = parameter ? `"${parameter.key}": \${3:${parameter.suggested}}, ` : '';
  return term(name, title, `"data": "$1", "target": "$2", ${own}"intercept": true`);
};

const regulariser = ({ name, adds, effect, suggestedWeight }: Regulariser): Snippet =>
  term(name, `adds ${adds}, for ${effect}`, `"weight": \${1:${suggestedWeight}}`);

/** The first is what the snippet starts with. */
const STEPPED = new Set([
  'incremental',
  ...METHODS.filter(({ takes }) => takes.includes('step')).map(({ name }) => name),
]);
const METHOD = `"method": "\${1|${[...STEPPED].join(',')}|}"`;
const stepped = (label: string, meaning: string, step: string, more = ''): Snippet => ({
  label,
  meaning,
  body: `{ ${METHOD}, ${more}"step": { ${step} } }`,
});

/** By the key of the list that they go in. */
export const SNIPPETS: Record<string, Snippet[]> = {
  objective: [
    ...LOSSES.map(loss),
    term('distance', 'sum of distances to points', '"data": "$1"'),
    ...REGULARISERS.map(regulariser),
    term('formula', 'a typed formula', '"f": "${1:abs(x1 - 1) + x2^2}"'),
    term('module', 'your own JavaScript', '"path": "$1"'),
    term('assignmentDual', 'bound of an assignment problem', '"data": "$1"'),
    term('setCoverDual', 'bound of a covering problem', '"data": "$1"'),
  ],
  constraint: SETS.map(({ name, meaning, snippet }) => term(name, meaning, snippet)),
  runs: [
    ...METHODS.filter(({ takes }) => !takes.includes('step')).map(({ name, summary }) => ({
      label: name,
      meaning: summary,
      body: `{ "method": "${name}" }`,
    })),
    stepped('diminishing', 'steps that shrink', '"rule": "diminishing", "scale": ${2:0.1}'),
    stepped('constant', 'one step size', '"rule": "constant", "size": ${2:0.001}'),
    stepped('dynamic', 'steps towards a level', '"rule": "${2|path,target,polyak|}"'),
    stepped('sweep', 'one run for each value', '"rule": "diminishing", "scale": [${2:1, 0.1, 0.01}]'),
    stepped(
      'repeats',
      'several seeds',
      '"rule": "diminishing"',
      '"order": "${2|shuffled,random|}", "repeats": ${3:5}, ',
    ),
  ],
};
