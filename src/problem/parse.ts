// From a problem's text or object to its checked settings. It reads no data.
import { ProblemError, refuse, type Issue } from './errors';
import { explain, listTags } from './explain';
import type { ProblemSource } from './loaded';
import { placeIssues } from './place';
import { checkRuns } from './plans';
import { FORMAT_VERSION, problemSchema, type ProblemSpec } from './schema';
import { parseJson } from './syntax';

export const placeIssue = (text: string, issue: Issue): Issue => placeIssues(text, [issue])[0];

export const locateIssues = (source: ProblemSource, issues: Issue[]): Issue[] =>
  'text' in source ? placeIssues(source.text, issues) : issues;

/** Adds the file and the places to a ProblemError, and leaves any other error as it is. */
export function locateError(source: ProblemSource, error: unknown): unknown {
  return error instanceof ProblemError ? new ProblemError(locateIssues(source, error.issues), source.file) : error;
}

function validate(value: unknown): ProblemSpec {
  const { version, objective, provenance } = (value ?? {}) as Record<string, unknown>;
  if (provenance && !objective)
    refuse([], 'This is a result, not a problem. Give the *.subgrad.json file that was solved.');
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    refuse(['version'], `This problem has format version ${version}, which needs a newer Subgrad. Please update.`);
  }
  const parsed = problemSchema.safeParse(value, { error: listTags });
  if (!parsed.success) throw new ProblemError(explain(parsed.error.issues, value));
  checkRuns(parsed.data);
  return parsed.data;
}

export function parseProblem(source: ProblemSource): ProblemSpec {
  try {
    return validate('text' in source ? parseJson(source.text) : source.value);
  } catch (error) {
    throw locateError(source, error);
  }
}
