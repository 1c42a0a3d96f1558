import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

/** The cores that this process may use, within its container's CPU limit. */
export function availableThreads(cgroup = '/sys/fs/cgroup'): number {
  const read = (file: string): string => {
    try {
      return readFileSync(`${cgroup}/${file}`, 'utf8').trim();
    } catch {
      return '';
    }
  };
  const [quota, period] = (
    read('cpu.max') || `${read('cpu/cpu.cfs_quota_us')} ${read('cpu/cpu.cfs_period_us')}`
  )
    .split(' ')
    .map(Number);
  const limit = quota > 0 && period > 0 ? Math.floor(quota / period) : Infinity;
  return Math.max(1, Math.min(availableParallelism(), limit));
}
