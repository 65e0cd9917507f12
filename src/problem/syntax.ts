// Reads JSON with comments and trailing commas.
import { parse, printParseErrorCode, visit } from 'jsonc-parser';
import { refuse, type KeyPath } from './errors';
import { MAX_NESTING } from './limits';
import { placeAt } from './place';

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

const FAULTS: Record<string, string> = {
  InvalidSymbol: 'This is not JSON. Put keys and text in straight double quotes, and write numbers like 0.5 or 1e-6.',
  InvalidNumberFormat: 'This is not a JSON number. Write it like 0.5 or 1e-6.',
  UnexpectedEndOfNumber: 'This number is cut short. Write it like 1.0 or 1e-6.',
  PropertyNameExpected: 'A key in double quotes is expected here.',
  ValueExpected: 'A value is expected here.',
  ColonExpected: 'A colon is missing after the key.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'A closing } is missing.',
  CloseBracketExpected: 'A closing ] is missing.',
  EndOfFileExpected: 'The problem has already ended. Remove this, or the } before it.',
  UnexpectedEndOfComment: 'This comment is never closed. Add */.',
  UnexpectedEndOfString: 'The closing " is missing.',
  InvalidEscapeCharacter: 'A backslash starts an escape in JSON. In a path, write / or \\\\.',
  InvalidUnicode: 'A backslash starts an escape in JSON. In a path, write / or \\\\.',
};

/** Stops at the first fault, since the later ones mostly follow from it. */
function checkSyntax(text: string): void {
  const fail = (message: string, offset: number, length: number, path: KeyPath = []): never =>
    refuse(path, message, { place: placeAt(text, offset, length) });
  const open: Set<string>[] = [];
  const begin = (offset: number): void => {
    if (open.push(new Set()) > MAX_NESTING) fail(`Brackets may be nested at most ${MAX_NESTING} deep.`, offset, 1);
  };
  const end = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(key, offset, length, _line, _column, path) {
        const keys = open[open.length - 1];
        if (keys.has(key)) fail(`"${key}" is given twice. Keep one.`, offset, length, [...path(), key]);
        if (key === '__proto__') fail('"__proto__" cannot be a key. Rename it.', offset, length, [...path(), key]);
        keys.add(key);
      },
      onError: (code, offset, length) =>
        fail(FAULTS[printParseErrorCode(code)] ?? 'This character cannot stand here. Remove it.', offset, length),
    },
    OPTIONS,
  );
}

export function parseJson(text: string): unknown {
  // A space in place of a byte-order mark keeps every offset.
  const clean = text.replace(/^\uFEFF/, ' ');
  checkSyntax(clean);
  const value: unknown = parse(clean, [], OPTIONS);
  if (value === undefined) refuse([], 'The file is empty. Start with { "objective": [ … ] }.');
  return value;
}
