// Writes every generated schema and API document. With --check it only reports those that are out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generatedFiles } from './schemas/files.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const files = generatedFiles();
const onDisk = (path: string): string | undefined =>
  existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : undefined;
const stale = [...files].filter(([path, text]) => onDisk(path) !== text);
const strays = (existsSync('schemas') ? readdirSync('schemas', { recursive: true, encoding: 'utf8' }) : [])
  .map((path) => join('schemas', path).replaceAll(sep, '/'))
  .filter((path) => /\.(json|yaml)$/.test(path) && !files.has(path));
const differing = [...stale.map(([path]) => path), ...strays];

if (!process.argv.includes('--check')) {
  for (const [path, text] of stale) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  for (const path of strays) rmSync(path);
  console.log(`Updated ${differing.length} of ${files.size} generated files.`);
} else if (differing.length > 0) {
  console.error(`Out of step with the source. Run "npm run schemas".\n  ${differing.join('\n  ')}`);
  process.exitCode = 1;
} else {
  console.log(`All ${files.size} generated files are in step with the source.`);
}
