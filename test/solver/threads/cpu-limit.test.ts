import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { availableThreads } from '../../../src/solver/threads/cpu-limit.js';

it.each([
  ['a cgroup 2 limit', { 'cpu.max': '150000 100000\n' }, 1],
  ['a limit below one core', { 'cpu.max': '25000 100000\n' }, 1],
  ['a cgroup 1 limit', { 'cpu/cpu.cfs_quota_us': '100000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 1],
  ['no cgroup 2 limit', { 'cpu.max': 'max 100000\n' }, availableParallelism()],
  [
    'no cgroup 1 limit',
    { 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' },
    availableParallelism(),
  ],
  ['no cgroup', {}, availableParallelism()],
])('counts the threads under %s', (_, files, threads) => {
  const cgroup = mkdtempSync(join(tmpdir(), 'dcrs-cgroup-'));
  onTestFinished(() => rmSync(cgroup, { recursive: true }));
  mkdirSync(join(cgroup, 'cpu'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cgroup, name), text);
  expect(availableThreads(cgroup)).toBe(threads);
});
