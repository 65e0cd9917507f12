interface Instance {
  type: string;
  file: string;
  /** The optimum, or the best known value, as ../shared/data/SOURCES.md reads it from its sources. */
  optimum: number;
  instance?: number;
  sense?: string;
}

const family = (type: string, folder: string, optima: Record<string, number>): Instance[] =>
  Object.entries(optima).map(([name, optimum]) => ({ type, file: `${folder}/${name}`, optimum }));

const maxima = (file: string, optima: number[]): Instance[] =>
  optima.map((optimum, at) => ({ type: 'assignmentDual', file, instance: at + 1, sense: 'max', optimum }));

export const PUBLISHED: Instance[] = [
  ...family('assignmentDual', 'gap', {
    c05100: 1931,
    d10200: 12430,
    e20200: 22379,
    d20400: 24567,
    c201600: 18802,
    d401600: 97105,
    e801600: 176820,
  }),
  { type: 'assignmentDual', file: 'gap/gapd.txt', instance: 1, optimum: 6353 },
  ...maxima('gap/gap1.txt', [336, 327, 339, 341, 326]),
  ...maxima('gap/gap12.txt', [1451, 1449, 1433, 1447, 1446]),
  ...family('setCoverDual', 'scp', {
    'scp41.txt': 429,
    'scp51.txt': 253,
    'scpa1.txt': 253,
    'scpd1.txt': 60,
    'scpnre1.txt': 29,
    'scpnrg1.txt': 176,
    'rail507.txt': 174,
    'rail516.txt': 182,
  }),
];
