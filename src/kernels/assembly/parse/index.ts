// Splits lines of text into cells, and converts the cells that are plain numbers. src/data/text/scanner.ts drives it.
import { numberEnd, parseNumber } from './number';

// What a byte can be, as bits of its entry in `classes`.
const PADDING = 1;
const ENDS_CELL = 2;
const SEPARATOR = 4;
const LINE_END = 8;
const QUOTE = 16;
const COMMENT = 32;

const LF = 10;
const CR = 13;
const SPACE = 32;
const DOUBLE_QUOTE = 34;
/** A quote that stays open for longer is an ordinary character. */
const LONGEST_QUOTE: usize = 1 << 20;
const NOT_QUOTED: usize = 0;
const STILL_OPEN: usize = 1;

/** Where the next call must go on, how many lines lie before that, and whether it stopped for lack of room. */
export let position: usize = 0;
export let lines: u32 = 0;
export let full: bool = false;

function classAt(classes: usize, at: usize): u32 {
  return load<u8>(classes + load<u8>(at));
}

/** The first byte that is not padding within a cell. */
function skipInnerPadding(classes: usize, at: usize): usize {
  while ((classAt(classes, at) & (PADDING | ENDS_CELL)) === PADDING) at++;
  return at;
}

/** A quote counts only if it closes at the end of a cell. Only double quotes may hold a line end. */
function findClosingQuote(classes: usize, opening: usize, end: usize, isLast: bool): usize {
  const quote = load<u8>(opening);
  for (let at = opening + 1; at < end; at++) {
    if (at - opening > LONGEST_QUOTE || (quote !== DOUBLE_QUOTE && classAt(classes, at) & LINE_END)) return NOT_QUOTED;
    if (load<u8>(at) !== quote) continue;
    if (load<u8>(at + 1) === quote) at++;
    else return classAt(classes, skipInnerPadding(classes, at + 1)) & ENDS_CELL ? at : NOT_QUOTED;
  }
  return isLast ? NOT_QUOTED : STILL_OPEN;
}

function countLineEnds(from: usize, to: usize): u32 {
  let count: u32 = 0;
  for (let at = from; at < to; at++)
    count += <u32>(load<u8>(at) === LF || (load<u8>(at) === CR && load<u8>(at + 1) !== LF));
  return count;
}

/**
 * Scans from `at` to `end`, which follows a line end, and returns the number of records. Each cell gets a value (NaN
 * for text) and a span of two addresses. Each record gets the index after its last cell, and its line from 0. Records
 * with only empty cells are left out. All three arrays have room for `capacity` items.
 */
export function scan(
  at: usize,
  end: usize,
  isLast: bool,
  classes: usize,
  point: u32,
  powers: usize,
  values: usize,
  spans: usize,
  records: usize,
  capacity: u32,
): u32 {
  const splitsAtSpaces = (load<u8>(classes + SPACE) & ENDS_CELL) !== 0;
  const barePoint = load<u8>(classes + point) & SEPARATOR ? 256 : point;
  let cells: u32 = 0;
  let count: u32 = 0;
  lines = 0;
  full = false;
  for (position = at; at < end; position = at) {
    const firstCell = cells;
    let filled: usize = 0;
    let quoted = false;
    let innerLines: u32 = 0;
    while (true) {
      while (classAt(classes, at) & PADDING) at++;
      const kind = classAt(classes, at);
      if (splitsAtSpaces && kind & (COMMENT | LINE_END)) break;
      if (cells === capacity) {
        full = true;
        return count;
      }

      let start = at;
      let stop = kind & QUOTE ? findClosingQuote(classes, at, end, isLast) : NOT_QUOTED;
      let value: f64;
      if (stop === STILL_OPEN) return count;
      if (stop !== NOT_QUOTED) {
        value = parseNumber(++start, point, powers);
        if (numberEnd !== stop) value = NaN;
        quoted = true;
        innerLines += countLineEnds(start, stop);
        at = skipInnerPadding(classes, stop + 1);
      } else {
        value = inline.always(parseNumber(start, barePoint, powers));
        at = stop = numberEnd;
        if (!(classAt(classes, at) & ENDS_CELL)) {
          const numberStop = stop;
          while (!(classAt(classes, at) & ENDS_CELL)) at++;
          for (stop = at; classAt(classes, stop - 1) & PADDING;) stop--;
          if (stop !== numberStop) value = NaN;
        }
      }
      store<f64>(values + 8 * cells, value);
      store<u32>(spans + 8 * cells, start);
      store<u32>(spans + 8 * cells, stop, 4);
      filled |= stop - start;
      cells++;

      if (classAt(classes, at) & SEPARATOR) at++;
      else if (!splitsAtSpaces) break;
    }
    while (!(classAt(classes, at) & LINE_END)) at++;
    at += load<u8>(at) === CR && load<u8>(at + 1) === LF ? 2 : 1;

    // A lone "" is how a table of one column writes a missing value.
    if (filled || (quoted && cells === firstCell + 1)) {
      store<u32>(records + 8 * count, cells);
      store<u32>(records + 8 * count++, lines, 4);
    } else cells = firstCell;
    lines += 1 + innerLines;
  }
  return count;
}
