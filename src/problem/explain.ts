// Turns the schema's complaints into messages that name the cause and the cure.
import type * as z from 'zod';
import { nearestName } from '../data/names';
import type { Issue, KeyPath } from './errors';

type Complaint = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list [ … ]',
  object: 'an object { … }',
  record: 'an object { … }',
};

const valueAt = (root: unknown, path: KeyPath): unknown =>
  path.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], root);

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (value === null || typeof value !== 'object') return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

/** An issue for a name that is not one of those known, with the nearest as its fix. */
export function unknownName(what: string, name: string, known: string[], path: KeyPath, most = Infinity): Issue {
  const nearest = nearestName(name, known);
  const listed = known.length > most ? [...known.slice(0, most), '…'] : known;
  const cure = nearest ? `Did you mean "${nearest}"?` : `Use one of: ${listed.join(', ')}.`;
  const fix = nearest ? { fix: { kind: 'rename' as const, to: nearest } } : {};
  return { severity: 'error', message: `Unknown ${what} ${show(name)}. ${cure}`, path, ...fix };
}

/** Other tools have these beside the data. */
function misplaced(key: string, path: KeyPath): Issue | undefined {
  if (key !== 'standardize' && key !== 'factors') return undefined;
  return { severity: 'error', message: `"${key}" is a setting of a regulariser, such as "l1". Move it there.`, path };
}

function wrongKind(wanted: string, value: unknown, path: KeyPath): Issue {
  const key = path.at(-1);
  const cure =
    key === 'weight' && Array.isArray(value) ? ' A regulariser takes one for each variable in "factors".' : '';
  return value === undefined && typeof key === 'string'
    ? { severity: 'error', message: `"${key}" is missing. Add it: ${wanted}.`, path: path.slice(0, -1) }
    : { severity: 'error', message: `This must be ${wanted}, not ${show(value)}.${cure}`, path };
}

function wrongChoice(choices: unknown[], value: unknown, path: KeyPath): Issue {
  if (path.at(-1) === 'on' && typeof value === 'string')
    return wrongKind(`"coefficients" or a list such as [${show(value)}]`, value, path);
  return typeof value === 'string' && typeof choices[0] === 'string'
    ? unknownName(String(path.at(-1)), value, choices as string[], path)
    : wrongKind(`${choices.length > 1 ? 'one of ' : ''}${choices.map(show).join(', ')}`, value, path);
}

/** How far a value is from one branch of a union: most of all when it is another kind of thing. */
function misfit(complaints: Complaint[], value: unknown): number {
  let total = 0;
  for (const complaint of complaints) {
    const { code, path } = complaint;
    if (code === 'invalid_type' && path.length === 0 && complaint.expected !== 'int') return Infinity;
    if (code === 'unrecognized_keys' && path.length === 0) total += 10 * complaint.keys.length;
    else total += path.length === 1 && valueAt(value, path as KeyPath) === undefined ? 20 : 1;
  }
  return total;
}

function explainUnion(complaint: z.core.$ZodIssueInvalidUnion, root: unknown, path: KeyPath): Issue[] {
  const value = valueAt(root, path);
  if (complaint.errors.length === 0) return [wrongChoice(complaint.message.split(', '), value, path)];
  const misfits = complaint.errors.map((branch) => misfit(branch, value));
  const least = Math.min(...misfits);
  if (least < Infinity) return explain(complaint.errors[misfits.indexOf(least)], root, path);
  const kinds = complaint.errors.map(([first]) => (first as z.core.$ZodIssueInvalidType).expected);
  return [wrongKind([...new Set(kinds.map((kind) => KINDS[kind] ?? kind))].join(' or '), value, path)];
}

function explainOne(complaint: Complaint, root: unknown, path: KeyPath): Issue[] {
  const value = valueAt(root, path);
  switch (complaint.code) {
    case 'unrecognized_keys':
      return complaint.keys.map((key) => ({
        ...(misplaced(key, [...path, key]) ?? unknownName('key', key, complaint.message.split(', '), [...path, key])),
        onKey: true,
      }));
    case 'invalid_union':
      return explainUnion(complaint, root, path);
    case 'invalid_value':
      return [wrongChoice(complaint.values, value, path)];
    case 'invalid_type':
      return [wrongKind(KINDS[complaint.expected] ?? complaint.expected, value, path)];
    case 'too_small':
      if (typeof value !== 'number') return [{ severity: 'error', message: 'This must not be empty.', path }];
      return [wrongKind(`${complaint.inclusive ? 'at least' : 'above'} ${complaint.minimum}`, value, path)];
    case 'too_big':
      return [wrongKind(`${complaint.inclusive ? 'at most' : 'below'} ${complaint.maximum}`, value, path)];
    default:
      return [{ severity: 'error', message: complaint.message, path }];
  }
}

export function explain(complaints: Complaint[], root: unknown, prefix: KeyPath = []): Issue[] {
  const issues = complaints.flatMap((each) => explainOne(each, root, [...prefix, ...(each.path as KeyPath)]));
  // A misspelt key is one fault, although the right key is then missing too.
  const mended = issues.flatMap(({ onKey, fix }) =>
    onKey && fix?.kind === 'rename' ? [`"${fix.to}" is missing`] : [],
  );
  return issues.filter(({ message }) => !mended.some((start) => message.startsWith(start)));
}

/** Makes the complaint about a tag that fits no branch list the tags that would, for `explainUnion`. */
export const listTags: z.core.$ZodErrorMap = (complaint) => {
  if (complaint.code !== 'invalid_union' || !complaint.discriminator) return undefined;
  const tags = (complaint.inst as z.ZodDiscriminatedUnion)._zod.propValues[complaint.discriminator as string];
  return [...tags].join(', ');
};
