// Completes what the JSON schema cannot know: paths, the columns of a data file, and whole terms and runs.
import { readdir } from 'node:fs/promises';
import { getLocation, parse, type Node } from 'jsonc-parser';
import * as vscode from 'vscode';
import { resolveWritten } from '../../data/paths';
import type { Preview, ReadSettings } from '../../data/types';
import { readSettings } from '../../problem/schema/common';
import type { SolverClient } from '../../runner/client';
import { folderOf, rangeOf } from '../documents';
import { describeColumn } from '../starting/columns';
import { SNIPPETS } from './snippets';

const { CompletionItemKind: Kind } = vscode;
const COLUMN_KEYS = ['target', 'features', 'exclude', 'weights', 'categorical'];
const PATH_KEYS = ['data', 'targetData', 'path'];

/** Where the cursor is. `node` is the value that it touches, if there is one yet. */
interface Spot {
  document: vscode.TextDocument;
  position: vscode.Position;
  node?: Node;
}

export class Completions implements vscode.CompletionItemProvider {
  constructor(private readonly client: SolverClient) {}

  async provideCompletionItems(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.CompletionItem[]> {
    const text = document.getText();
    const offset = document.offsetAt(position);
    const { path, isAtPropertyKey, previousNode } = getLocation(text, offset);
    const [list, index, key] = path;
    if (!isAtPropertyKey && path.length === 1 && list === 'constraint') return snippetsFor(list);
    if (isAtPropertyKey || typeof index !== 'number') return [];
    if (path.length === 2) return snippetsFor(String(list));
    if (list !== 'objective') return [];

    const touches =
      previousNode && previousNode.type !== 'property' && offset <= previousNode.offset + previousNode.length;
    const spot = { document, position, node: touches ? previousNode : undefined };
    if (PATH_KEYS.includes(String(key)) && path.length === 3) return paths(spot, key === 'path');
    if (!COLUMN_KEYS.includes(String(key))) return [];
    const term = parse(text, [], { allowTrailingComma: true })?.objective?.[index] ?? {};
    const listed: unknown[] = Array.isArray(term[key])
      ? term[key].filter((_: unknown, at: number) => at !== path[3])
      : [];
    const taken = key === 'target' ? [] : [...listed, term.target];
    const columns = (await this.preview(document, term, token))?.columns ?? [];
    return columns
      .filter(({ name, number }) => !taken.includes(name ?? number))
      .map((column) => columnItem(spot, column));
  }

  private async preview(
    document: vscode.TextDocument,
    term: Record<string, unknown>,
    token: vscode.CancellationToken,
  ): Promise<Preview | undefined> {
    if (typeof term.data !== 'string') return undefined;
    const given = Object.entries(readSettings).filter(([key, schema]) => schema.safeParse(term[key]).success);
    const settings: ReadSettings = Object.fromEntries(given.map(([key]) => [key, term[key]]));
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    const file = resolveWritten(folderOf(document), term.data);
    const outcome = await this.client.request({ kind: 'preview', file, settings }, { signal: controller.signal });
    return outcome.kind === 'previewed' ? outcome.preview : undefined;
  }
}

function snippetsFor(list: string): vscode.CompletionItem[] {
  return (Object.hasOwn(SNIPPETS, list) ? SNIPPETS[list] : []).map(({ label, meaning, body }, order) => ({
    label: { label, description: meaning },
    kind: Kind.Snippet,
    insertText: new vscode.SnippetString(body),
    sortText: sortKey(order),
  }));
}

const sortKey = (order: number): string => String(order).padStart(8, '0');

function columnItem({ document, node }: Spot, column: Preview['columns'][number]): vscode.CompletionItem {
  const value = JSON.stringify(column.name ?? column.number);
  return {
    label: { label: column.name ?? String(column.number), description: describeColumn(column) },
    kind: Kind.Field,
    insertText: value,
    filterText: node?.type === 'string' && column.name === null ? `"${value}"` : value,
    sortText: sortKey(column.number),
    range: node && rangeOf(document, node),
  };
}

/** The entries of the folder that has been typed so far. */
async function paths({ document, position, node }: Spot, scripts: boolean): Promise<vscode.CompletionItem[]> {
  if (node?.type !== 'string') return [];
  const inside = document.getText(rangeOf(document, node)).replace(/^"|"$/g, '');
  const cursor = document.offsetAt(position) - node.offset - 1;
  if (cursor < 0 || cursor > inside.length) return [];
  // This is still JSON, where a backslash is written twice.
  const folder = /^.*(\/|\\\\)/.exec(inside.slice(0, cursor))?.[0] ?? '';
  const range = rangeOf(document, { offset: node.offset + 1 + folder.length, length: inside.length - folder.length });
  const listed = resolveWritten(folderOf(document), parse(`"${folder}"`));
  const entries = await readdir(listed, { withFileTypes: true }).catch(() => []);
  const isScript = (name: string): boolean => /\.[cm]?js$/.test(name);
  return entries
    .filter(({ name }) => !/^\.|^node_modules$|\.subgrad(-result)?\.json$/.test(name))
    .filter((entry) => entry.isDirectory() || isScript(entry.name) === scripts)
    .map((entry) => {
      const insertText = JSON.stringify(entry.name).slice(1, -1);
      if (!entry.isDirectory()) return { label: entry.name, kind: Kind.File, insertText, range };
      const command = { title: 'List the folder', command: 'editor.action.triggerSuggest' };
      return { label: `${entry.name}/`, kind: Kind.Folder, insertText: `${insertText}/`, range, command };
    });
}
