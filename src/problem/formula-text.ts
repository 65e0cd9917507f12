// Writes a problem's objective and constraint as a formula, with every ½ and weight.
import { lossNamed, regulariserNamed } from '../core/functions';
import { fill, number, shifted, tex, type Pair } from '../core/notation';
import type { DataSummary, ProblemSummary } from '../core/result';
import { formulaLatex } from '../formula/latex';
import type { ProblemSpec, TermOf } from './schema';
import { listed, type ConstraintSpec } from './schema/constraints';
import {
  isDual,
  isLoss,
  isRegulariser,
  parameterOf,
  type LossSpec,
  type RegulariserSpec,
  type TermSpec,
} from './schema/terms';
import { setNamed } from './sets';

const SPECIAL: Record<string, string> = { '\\': 'textbackslash', '^': 'textasciicircum', '~': 'textasciitilde' };

function verbatim(text: string): Pair {
  const escaped = text.replace(/[\\^~{}$&#_%]/g, (mark) => (SPECIAL[mark] ? `\\${SPECIAL[mark]}{}` : `\\${mark}`));
  return [text, tex`\texttt{${escaped}}`];
}

const LONGEST_FORMULA = 1000;

function typed(formula: string): Pair {
  if (formula.length > LONGEST_FORMULA) return verbatim(`${formula.slice(0, 200)}…`);
  const latex = formulaLatex(formula, { number: (value) => number(value)[1], text: (name) => verbatim(name)[1] });
  return latex === null ? verbatim(formula) : [formula, latex];
}

const X: Pair = ['x', 'x'];

function rowLoss(term: LossSpec, areShares: boolean): Pair {
  const product: Pair = ['⟨aᵢ, x⟩', tex`\langle a_i, x\rangle`];
  const fit = term.intercept ? fill('% + x₀', '% + x_0', product) : product;
  const residual = fill('% − bᵢ', '% - b_i', fit);
  const margin = term.intercept ? fill('bᵢ(%)', 'b_i(%)', fit) : fill('bᵢ%', 'b_i%', fit);
  return lossNamed(term.type).formula({ fit, residual, margin, areShares, parameter: number(parameterOf(term)) });
}

function penalty({ type, center, standardize, factors }: RegulariserSpec): Pair {
  const offset = shifted(X, center);
  const scaled = offset === X ? fill('s∘%', tex`s\circ %`, X) : fill('s∘(%)', tex`s\circ(%)`, offset);
  return regulariserNamed(type).formula(standardize ? scaled : offset, factors !== undefined);
}

function overRows({ data, weights }: LossSpec | TermOf<'distance'>, row: Pair): Pair {
  const weighted = weights !== undefined || (typeof data === 'object' && 'weights' in data);
  return fill(weighted ? 'Σᵢ wᵢ %' : 'Σᵢ %', weighted ? tex`\sum_i w_i\,%` : tex`\sum_i %`, row);
}

function dualTerm(term: Extract<TermSpec, { type: `${string}Dual` }>): Pair {
  if (term.type === 'setCoverDual') {
    return ['Σᵢ xᵢ + Σⱼ min(0, cⱼ − ⟨aⱼ, x⟩)', tex`\sum_i x_i + \sum_j \min(0,\, c_j - \langle a_j, x\rangle)`];
  }
  const maximises = term.sense === 'max';
  const best: Pair = maximises ? ['max', tex`\max`] : ['min', tex`\min`];
  const signs: Pair[] = [
    ['+', '+'],
    ['−', '-'],
  ];
  const [inner, outer] = maximises ? signs.reverse() : signs;
  const block =
    term.type === 'assignmentDual'
      ? fill('%ᵢ (cᵢⱼ % aᵢⱼxᵢ)', '%_i (c_{ij} % a_{ij}x_i)', best, inner)
      : fill('%ₖ (cⱼₖ % ⟨aⱼₖ, x⟩)', tex`%_k (c_{jk} % \langle a_{jk}, x\rangle)`, best, inner);
  return fill('Σⱼ % % ⟨b, x⟩', tex`\sum_j % % \langle b, x\rangle`, block, outer);
}

function unweighted(term: TermSpec, areShares: boolean): Pair {
  if (isDual(term)) return dualTerm(term);
  if (isLoss(term)) return overRows(term, rowLoss(term, areShares));
  if (isRegulariser(term)) return penalty(term);
  switch (term.type) {
    case 'distance':
      return overRows(term, ['‖x − yᵢ‖₂', tex`\lVert x - y_i\rVert_2`]);
    case 'formula':
      return term.data ? fill('Σᵢ (%)', tex`\sum_i (%)`, typed(term.f)) : typed(term.f);
    case 'module':
      return fill('Σᵢ fᵢ(x) [%]', tex`\sum_i f_i(x)\ [%]`, verbatim(term.path ?? 'module'));
  }
}

function weighted(term: TermSpec, areShares: boolean): Pair {
  const body = unweighted(term, areShares);
  if (term.weight === undefined || term.weight === 1) return body;
  const isSum = isDual(term) || (term.type === 'formula' && !term.data);
  return fill(isSum ? '% (%)' : '% %', isSum ? tex`%\,(%)` : tex`%\,%`, number(term.weight), body);
}

/** So many of the variables that a constraint is on are written out. */
const VARIABLES_SHOWN = 4;

function covered({ on }: ConstraintSpec): Pair {
  // The formula has an intercept apart, as x₀.
  if (!Array.isArray(on)) return X;
  const names = on.map((ref) => verbatim(typeof ref === 'number' ? `x${ref}` : ref));
  if (names.length > VARIABLES_SHOWN)
    names.splice(VARIABLES_SHOWN - 1, names.length - VARIABLES_SHOWN, ['…', tex`\dots`]);
  const list = names.map(() => '%').join(', ');
  return names.length > 1 ? fill(`(${list})`, `(${list})`, ...names) : names[0];
}

const condition = (set: ConstraintSpec): Pair => setNamed(set.type).formula(set, covered(set));

/** The bound of a minimisation is maximised. A module may say so too, which only its `sense` tells. */
export function describeObjective(
  { objective, constraint }: ProblemSpec,
  sense?: 'min' | 'max',
  data: DataSummary[] = [],
): ProblemSummary['formula'] {
  const maximises = sense
    ? sense === 'max'
    : objective.some((term) => isDual(term) && !('sense' in term && term.sense === 'max'));
  const verb = maximises ? 'maximise' : 'minimise';
  let formula: Pair = [verb, tex`\text{${verb}}\;`];
  for (const [index, term] of objective.entries()) {
    const written = weighted(
      term,
      data.some((read) => read.term === index && read.shares),
    );
    const plus = index === 0 ? '' : '+ ';
    const isPenalty = maximises && !isDual(term) && term.type !== 'module';
    if (!isPenalty) formula = fill(`% ${plus}%`, `% ${plus}%`, formula, written);
    else formula = fill('% − (%)', '% - (%)', formula, written);
  }
  const implied = objective.some(isDual) && listed(constraint).every(({ type, on }) => type === 'box' || on);
  const conditions = [...(implied ? [{ type: 'nonnegative' as const }] : []), ...listed(constraint)];
  for (const [index, set] of conditions.entries()) {
    const word = index === 0 ? 'subject to' : 'and';
    formula = fill(`% ${word} %`, tex`%\quad\text{${word}}\;\;%`, formula, condition(set));
  }
  return { text: formula[0], latex: formula[1] };
}
