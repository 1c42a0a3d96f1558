import type { Release } from '../../horizon/releases.js';

export function releaseText({ period, cell, type, source, promised, planned, reason }: Release): string {
  const what = cell === undefined ? `The purchase of ${type}` : `${type} in ${cell}`;
  return `${what} is ${planned} in period ${period}, not the ${source}'s ${promised}: ${reason}.`;
}
