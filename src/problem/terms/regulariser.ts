import type { TermOf } from '../schema';
import { commonSettings, type TermContext, type TermDraft } from './context';

export function draftRegulariser(spec: TermOf<'l1' | 'l2Squared'>, context: TermContext): TermDraft {
  const { type: kind, center: given = 0, spread = false } = spec;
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
      return { kind, center, covered, spread: spread && hasData, ...commonSettings(spec, 'proximal') };
    },
  };
}
