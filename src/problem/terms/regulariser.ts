import type { LoadContext } from '../context';
import type { RegulariserSpec } from '../schema/terms';
import { commonSettings, type TermDraft } from './context';

export function draftRegulariser(spec: RegulariserSpec, context: LoadContext): TermDraft {
  const { type: regulariser, center: given = 0, spread = false } = spec;
  return {
    build({ variables, intercept, hasData }) {
      const covered = variables - Number(intercept);
      const center = context.arena.f64(variables);
      if (typeof given === 'number') center.fill(given, 0, covered);
      else if (given.length === covered || given.length === variables) center.set(Array.from(given).slice(0, covered));
      else {
        const message = `This has ${given.length} entries, but the term covers ${covered} variables. Give one for each.`;
        context.refuse(['center'], message);
      }
      const settings = { center, covered, factors: null, scales: null, spread: spread && hasData };
      return { kind: 'regulariser', regulariser, ...settings, ...commonSettings(spec, 'proximal') };
    },
  };
}
