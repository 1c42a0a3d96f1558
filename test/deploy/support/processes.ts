import { execFile, type ExecFileOptions, spawn, type SpawnOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, vi } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** What a user's shell would have: nothing of the npm script and the test runner around us. */
export const plainEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(DCRS_|VITEST|NODE_ENV$|NODE_PATH$|npm_(package|lifecycle|config_local_prefix))/.test(name),
  ),
);

/** A program's standard output. If it fails, the error holds all that it printed. */
export function run(command: string, args: string[], options: ExecFileOptions & { input?: string } = {}) {
  return new Promise<string>((resolve, reject) => {
    const settings = { cwd: ROOT, env: plainEnv, maxBuffer: 1 << 26, ...options, encoding: 'utf8' as const };
    const child = execFile(command, args, settings, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
    child.stdin!.on('error', () => {}).end(options.input);
  });
}

const cleanups: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

/** A folder outside the checkout that lasts as long as the test file. */
export function folder() {
  const path = mkdtempSync(join(tmpdir(), 'dcrs-'));
  cleanups.push(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Starts a program that is killed, at the latest, when the test file ends. */
export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { env: plainEnv, ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let log = '';
  for (const stream of [child.stdout!, child.stderr!]) stream.on('data', (text) => (log += text));
  child.on('error', (error) => (log += error.message));
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), exited);
  cleanups.push(() => stop('SIGKILL'));
  return {
    stop,
    log: () => log,
    /** Repeats `attempt` until it passes, and otherwise fails with the program's log. */
    until: <T>(attempt: () => Promise<T>) =>
      vi.waitFor(attempt, { timeout: 90_000, interval: 250 }).catch((error) => {
        throw new Error(`${error.message}\n${command} printed:\n${log.slice(-4000)}`);
      }),
  };
}
