import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

interface Options {
  cwd?: string;
  env?: Record<string, string>;
  input?: string;
}

/** Starts the built CLI inside a test, without the developer's own settings. It is killed when the test ends. */
export function startDcrs(args: string[], { cwd, env, input }: Options = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('DCRS_'));
  const child = spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {}).end(input);
  const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
  });
  return { child, output, done };
}

export const dcrs = (args: string[], options?: Options) => startDcrs(args, options).done;

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'dcrs-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
