import * as z from 'zod';
import { problemSchema } from './schema';

/** For the editor's completion and hover. */
export function problemJsonSchema(): Record<string, unknown> {
  const schema = z.toJSONSchema(problemSchema, { target: 'draft-7', io: 'input', unrepresentable: 'any' });
  return { ...schema, title: 'Subgrad problem', allowComments: true, allowTrailingCommas: true };
}
