// Finds where in a problem's text an issue lies.
import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import type { Issue } from './errors';

export function placeAt(text: string, offset: number, length: number): NonNullable<Issue['place']> {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { offset, length, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Where character `index` of a string's value stands in the text, where an escape takes several characters. */
function offsetInString(text: string, node: Node, index: number): number {
  const closingQuote = node.offset + node.length - 1;
  let offset = node.offset + 1;
  for (let seen = 0; seen < index && offset < closingQuote; seen++) {
    offset += text[offset] !== '\\' ? 1 : text[offset + 1] === 'u' ? 6 : 2;
  }
  return offset;
}

function span(text: string, root: Node, { path, onKey, within }: Issue): [number, number] {
  let depth = path.length;
  let node = findNodeAtLocation(root, path);
  while (!node) node = findNodeAtLocation(root, path.slice(0, --depth));
  const exact = depth === path.length;
  if (exact && within && node.type === 'string') {
    const start = offsetInString(text, node, within.start);
    return [start, Math.max(1, offsetInString(text, node, within.end) - start)];
  }
  const key = node.parent?.type === 'property' ? node.parent.children?.[0] : undefined;
  // Underlining a whole block would hide the place, so point at its key or its bracket.
  const isBlock = node.children !== undefined && /[\r\n]/.test(text.slice(node.offset, node.offset + node.length));
  if (key && ((exact && onKey) || isBlock)) return [key.offset, key.length];
  return [node.offset, isBlock ? 1 : node.length];
}

export function placeIssues(text: string, issues: Issue[]): Issue[] {
  if (issues.every((issue) => issue.place)) return issues;
  const root = parseTree(text, [], { allowTrailingComma: true });
  if (!root) return issues;
  return issues.map((issue) => (issue.place ? issue : { ...issue, place: placeAt(text, ...span(text, root, issue)) }));
}
