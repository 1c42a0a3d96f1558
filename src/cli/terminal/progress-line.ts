import { gapOf } from '../../model/gap.js';
import type { Progress } from '../../solver/solver.js';
import { formatNumber, formatPercent } from './table.js';

const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MS = 200;

/** The best cost and the gap on one line of standard error, redrawn in place. Silent unless that is a terminal. */
export function progressLine(timeLimit?: number): { update(progress: Progress): void; clear(): void } {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return { update() {}, clear() {} };
  const started = performance.now();
  let best: Progress | undefined;
  const draw = (): void => {
    const gap = best && best.unmet === 0 ? gapOf({ cost: { total: best.cost }, bound: best.bound }) : null;
    const line = [
      `${((performance.now() - started) / 1000).toFixed(1)}${timeLimit ? ` of ${timeLimit}` : ''} s`,
      best ? `best cost ${formatNumber(Math.round(best.cost))}` : 'building a first plan',
      gap !== null && `gap ${formatPercent(gap)}`,
      best?.unmet && `${formatNumber(best.unmet)} short`,
      best && 'Ctrl-C takes this plan',
    ];
    // A line that wraps could not be cleared.
    stderr.write(
      CLEAR_LINE +
        line
          .filter(Boolean)
          .join(' · ')
          .slice(0, (stderr.columns || 80) - 1),
    );
  };
  const timer = setInterval(draw, REDRAW_MS).unref();
  return {
    update(progress) {
      best = progress;
    },
    clear() {
      clearInterval(timer);
      stderr.write(CLEAR_LINE);
    },
  };
}
