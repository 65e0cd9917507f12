import * as z from 'zod';
import { FORMATS } from '../../data/types';

/** An object with no other keys. The message for an unknown key lists the known ones, for `explain` to suggest from. */
export function settings<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(', ');
  return z.strictObject(shape, { error: (issue) => (issue.code === 'unrecognized_keys' ? known : undefined) });
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));

/** An array or a typed array. It is checked in place, as it may be a whole data set. */
export function listOf<Entry>(
  accepts: (entry: unknown) => boolean,
  wanted: string,
  items: object,
): z.ZodType<ArrayLike<Entry>, ArrayLike<Entry>> {
  return z
    .custom<ArrayLike<Entry>>()
    .check(({ value, issues }) => {
      if (!isList(value)) return void issues.push({ code: 'invalid_type', expected: 'array', input: value });
      for (let index = 0; index < value.length; index++) {
        if (accepts(value[index])) continue;
        issues.push({ code: 'custom', message: `This must be ${wanted}.`, path: [index], input: value[index] });
        return;
      }
    })
    .meta({ type: 'array', items });
}

export const vector = listOf<number>(Number.isFinite, 'a finite number', { type: 'number' });
export const nonnegativeVector = listOf<number>(
  (entry) => Number.isFinite(entry) && (entry as number) >= 0,
  'a number, 0 or more',
  {
    type: 'number',
    minimum: 0,
  },
);
export const numberOrVector = z.union([z.number(), vector]);
export const positive = z.number().positive();
export const nonnegative = z.number().nonnegative();
export const count = z.int().positive();
export const seed = z.int().min(0).max(0x7fffffff);
export const filePath = z.string().min(1);
export const column = z.union([z.string(), count]);

export const missing = z
  .enum(['error', 'drop'])
  .optional()
  .describe('What to do with a row that has a missing value in a used column. Default "error".');

export const readSettings = {
  format: z.enum(FORMATS).optional().describe('The format of the data file, where its content does not tell.'),
  encoding: z.string().optional().describe('The text encoding, such as "utf-8" or "windows-1252". Detected.'),
  delimiter: z.string().min(1).optional().describe('What separates the cells; " " for runs of spaces. Detected.'),
  decimal: z.enum(['.', ',']).optional().describe('The decimal mark. Decides what 1,234 means.'),
  header: z.boolean().optional().describe('Whether the first row holds the names of the columns. Detected.'),
  sheet: z.union([z.string(), count]).optional().describe('The sheet of a workbook, by name or by number from 1.'),
  zeroBased: z.boolean().optional().describe('Whether the indices of a LIBSVM file start at 0. Detected.'),
};

const isLimit = (entry: unknown): boolean => entry === null || (typeof entry === 'number' && !Number.isNaN(entry));
export const limitsOrNone = z.union([
  z.number(),
  z.null(),
  listOf<number | null>(isLimit, 'a number, or null for no bound', { type: ['number', 'null'] }),
]);

export const named = <Name extends string>(name: Name, meaning: string): z.ZodLiteral<Name> =>
  z.literal(name).describe(meaning);
