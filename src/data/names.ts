import { distance } from 'fastest-levenshtein';

/** What is left of a name without its letter case, Unicode form, invisible characters and extra spaces. */
export function foldName(name: string): string {
  const visible = name.normalize('NFKC').replace(/\p{Cf}/gu, '');
  return visible.replace(/\s+/g, ' ').trim().toUpperCase().toLowerCase();
}

/** The index of the name that is written exactly so, else of one that differs only in case or Unicode form, else −1. */
export function findName(names: readonly string[], wanted: string): number {
  const exact = names.indexOf(wanted);
  if (exact >= 0) return exact;
  const folded = foldName(wanted);
  return names.findIndex((name) => foldName(name) === folded);
}

/** The name that was probably meant: one a few typing errors away, else one that begins with or holds `wanted`. */
export function nearestName(wanted: string, names: readonly string[]): string | undefined {
  const bare = (name: string): string => foldName(name).replace(/[ _.-]/g, '');
  const folded = bare(wanted);
  const letters = (name: string): string => [...name].sort().join('');
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(0.4 * folded.length)) + 1;
  for (const name of names) {
    const other = bare(name);
    const edits = distance(folded, other);
    // Two letters swapped are one slip of the fingers.
    const slips = edits === 2 && letters(folded) === letters(other) ? 1 : edits;
    if (slips < least && other !== '') [nearest, least] = [name, slips];
  }
  if (nearest !== undefined || folded.length < 3) return nearest;
  return names.find((name) => bare(name).startsWith(folded)) ?? names.find((name) => bare(name).includes(folded));
}
