import { readdir, stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { InputError } from '../../files/input-error.js';
import { printable } from '../../files/printable.js';
import { examples } from '../options.js';

export function register(program: Command): void {
  program
    .command('init')
    .description('write a small commented plant to start from')
    .argument('[plant]', 'where to write it: .yaml, .xlsx, .json or a folder for CSV files', 'plant.yaml')
    .option('--force', 'write over what is there')
    .addHelpText('after', examples('dcrs init', 'dcrs init plant.xlsx', 'dcrs init tables/'))
    .action(init);
}

async function init(path: string, { force }: { force?: true }): Promise<void> {
  const { saveStarter } = await import('../../files/starter.js');
  if (!force && (await holdsData(path))) {
    throw new InputError({
      file: path,
      message: 'there is data here already; choose another name, or add --force',
    });
  }
  await saveStarter(path);
  console.error(printable(`Wrote ${path}. Edit it, then run: dcrs solve ${path}`));
}

async function holdsData(path: string): Promise<boolean> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing?.isDirectory()) return existing !== undefined;
  return (await readdir(path)).some((name) => /\.csv$/i.test(name));
}
