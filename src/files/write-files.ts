import { randomUUID } from 'node:crypto';
import { mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { blamePath, InputError } from './input-error.js';
import type { OutputTable } from './sheets/grid.js';

type Format = 'json' | 'yaml' | 'xlsx' | 'csv' | 'folder';

const FORMATS: Record<string, Format> = {
  '.json': 'json',
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.xlsx': 'xlsx',
  '.csv': 'csv',
  '': 'folder',
};

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

/** The format that a path asks for, among those that can hold what is to be written. */
export async function formatFor<T extends Format>(path: string, allowed: readonly T[]): Promise<T> {
  const folder = /[/\\]$/.test(path) || (await isFolder(path));
  const format = allowed.find(
    (other) => other === (folder ? 'folder' : FORMATS[extname(path).toLowerCase()]),
  );
  if (format && path !== '' && path !== '-') return format;
  const endings = allowed.filter((other) => other !== 'folder').map((other) => `.${other}`);
  const message = `name a file that ends in ${endings.join(', ')}, or a folder for one CSV file a table`;
  throw new InputError({ file: path, message });
}

export async function protectInput(input: string, output: string): Promise<void> {
  const [from, to] = await Promise.all([input, output].map((path) => realpath(path).catch(() => undefined)));
  if (from !== undefined && from === to)
    throw new InputError({ file: output, message: 'this is the input; choose another name' });
}

/** Replaces a file whole or not at all, and makes its folder if needed. */
export async function writeWhole(file: string, content: string | Buffer): Promise<void> {
  try {
    const existing = await stat(file).catch(() => undefined);
    // A pipe or a device is written to, never replaced.
    if (existing && !existing.isFile()) return await writeFile(file, content);
    const target = existing ? await realpath(file) : file;
    await mkdir(dirname(target), { recursive: true });
    const draft = join(dirname(target), `.dcrs-${randomUUID()}`);
    try {
      await writeFile(draft, content, { mode: existing?.mode });
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  } catch (error) {
    throw blamePath(file, error);
  }
}

const csvName = (table: string): string => `${table.toLowerCase().replaceAll(' ', '-')}.csv`;

export async function writeTables(
  path: string,
  format: 'xlsx' | 'folder',
  tables: readonly OutputTable[],
): Promise<void> {
  if (format === 'xlsx') {
    const { workbookBytes } = await import('./xlsx/write-workbook.js');
    return writeWhole(path, await workbookBytes(tables));
  }
  const { csvText } = await import('./sheets/csv.js');
  // Empty tables are written too, so that none is left over from an earlier run.
  for (const table of tables) await writeWhole(join(path, csvName(table.name)), csvText(table));
}
