// Builds dist/ from a bare clone. With --types it also writes the type declarations.
import { execFileSync, execSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

if (!existsSync('node_modules/esbuild')) {
  execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
}
const { build } = await import('esbuild');

const browserCode = join('src', 'page', 'app');
const solverThread = join('src', 'solver', 'threads', 'worker.ts');
const modules = readdirSync('src', { recursive: true })
  .map((file) => join('src', file))
  .filter(
    (file) => /(?<!\.d)\.ts$/.test(file) && !file.startsWith(browserCode + sep) && file !== solverThread,
  );
const forNode = { outbase: 'src', outdir: 'dist', platform: 'node', format: 'esm', target: 'node20' };

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...forNode, entryPoints: modules }),
  // A thread starts within a solve's time limit, and one file loads far sooner than sixty.
  build({ ...forNode, entryPoints: [solverThread], bundle: true, packages: 'external' }),
  build({
    entryPoints: [join(browserCode, 'main.tsx')],
    outfile: 'dist/page/app.js',
    bundle: true,
    minify: true,
  }),
]);
chmodSync('dist/cli/main.js', 0o755);

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--emitDeclarationOnly', '--noCheck', '--incremental', 'false', '--tsBuildInfoFile', 'null'];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: ['ignore', 2, 2] });
}
