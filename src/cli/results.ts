// The commands that work on result files alone.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../results/atomic';
import { mergeShards, type Labelled } from '../results/combine';
import { exportResult, type TextFormat } from '../results/exports';
import { readResult } from '../results/file';
import { checkOut, deliver, sourcesOf, type Delivery } from './deliver';
import { BAD_INPUT, CommandError } from './errors';

interface ExportFlags {
  format: TextFormat;
  out?: string;
}

export async function merge(files: string[], delivery: Delivery): Promise<void> {
  files.forEach(refusePattern);
  await checkOut(delivery.out, files);
  const shards: Labelled[] = [];
  for (const file of files) shards.push({ label: file, result: await readResult(file) });
  await deliver(mergeShards(shards), delivery);
}

/** The shells of Windows hand a pattern on as it is, and others do where nothing matches. */
function refusePattern(file: string): void {
  if (!/[*?]/.test(path.basename(file)) || existsSync(file)) return;
  const cure = `Name each shard; in PowerShell, write (Get-Item '${file}').`;
  throw new CommandError(BAD_INPUT, `Cannot read ${file}: no file matches, or the shell expands no patterns. ${cure}`);
}

export async function exportFile(file: string, { format, out }: ExportFlags): Promise<void> {
  const result = await readResult(file);
  await checkOut(out, [file, ...sourcesOf(result)]);
  const title = path.win32.basename(result.provenance.file ?? file).replace(/(\.subgrad(-result)?)?\.json$/, '');
  const text = exportResult(result, format, title);
  if (out) await writeAtomically(out, text);
  else process.stdout.write(text);
}
