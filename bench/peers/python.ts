import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A Python with the peers: that of the environment in BENCH_VENV, or of one kept in the user's cache. */
export function pythonWithPeers() {
  if (process.env.BENCH_VENV) return join(process.env.BENCH_VENV, 'bin', 'python');
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'dcrs-planner', 'peers');
  const python = join(folder, 'bin', 'python');
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { stdio: ['ignore', 2, 2] });
  if (!existsSync(python)) run('python3', '-m', 'venv', folder);
  run(
    python,
    '-m',
    'pip',
    'install',
    '--quiet',
    '-r',
    fileURLToPath(new URL('requirements.txt', import.meta.url)),
  );
  return python;
}
