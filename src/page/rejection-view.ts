import type { OutputData } from '../publishers/schemas.js';
import type { RejectionView } from './view.js';

const MOST_CHARACTERS = 2000;

/** Takes rejections oldest first, and gives the latest first. */
export const rejectionViews = (rejections: readonly OutputData<'rejected'>[]): RejectionView[] =>
  rejections.map(rejectionView).reverse();

function rejectionView({ plant, code, reason, origin, original }: OutputData<'rejected'>): RejectionView {
  const { source, partition, offset, receivedAt } = origin;
  const text = typeof original === 'string' ? original : JSON.stringify(original ?? null);
  return {
    plant,
    code,
    reason,
    origin: partition === undefined ? source : `${source}, partition ${partition}, offset ${offset}`,
    receivedAt,
    original: text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text,
  };
}
