// Whole terms and runs, offered where one can stand. Whole files are in media/language/snippets.json.

export interface Snippet {
  label: string;
  meaning: string;
  body: string;
}

const loss = (type: string, meaning: string, more = ''): Snippet => ({
  label: type,
  meaning,
  body: `{ "type": "${type}", "data": "$1", "target": "$2", ${more}"intercept": true }`,
});

const term = (type: string, meaning: string, settings: string): Snippet => ({
  label: type,
  meaning,
  body: `{ "type": "${type}", ${settings} }`,
});

const METHOD = '"method": "${1|incremental,classic,proximal,proximalSubgradient|}"';

const stepped = (label: string, meaning: string, step: string, more = ''): Snippet => ({
  label,
  meaning,
  body: `{ ${METHOD}, ${more}"step": { ${step} } }`,
});

/** By the key of the list that they go in. */
export const SNIPPETS: Record<string, Snippet[]> = {
  objective: [
    loss('absolute', 'least absolute deviations'),
    loss('squared', 'least squares'),
    loss('quantile', 'quantile regression', '"tau": ${3:0.9}, '),
    loss('huber', 'Huber regression', '"delta": ${3:1}, '),
    loss('hinge', 'support vector machine'),
    loss('logistic', 'logistic regression'),
    term('distance', 'sum of distances to points', '"data": "$1"'),
    term('l1', 'lasso penalty', '"weight": ${1:1}'),
    term('l2Squared', 'ridge penalty', '"weight": ${1:0.5}'),
    term('formula', 'a typed formula', '"f": "${1:abs(x1 - 1) + x2^2}"'),
    term('module', 'your own JavaScript', '"path": "$1"'),
    term('assignmentDual', 'bound of an assignment problem', '"data": "$1"'),
    term('setCoverDual', 'bound of a covering problem', '"data": "$1"'),
  ],
  runs: [
    { label: 'auto', meaning: 'no tuning, and a proof', body: '{ "method": "auto" }' },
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
