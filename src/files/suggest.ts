import { distance } from 'fastest-levenshtein';
import { quoted } from './printable.js';

/** A name without what people vary freely: case, spaces and punctuation. */
export const bareName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const letters = (word: string): string => [...word].sort().join('');

/** The known name that `word` most likely misspells. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = bareName(word.slice(0, 200));
  let best: { name: string; edits: number } | undefined;
  for (const name of known) {
    const meant = bareName(name);
    let edits = distance(typed, meant);
    // Two letters swapped are one slip of the fingers.
    if (edits === 2 && letters(typed) === letters(meant)) edits = 1;
    const cutShort =
      Math.min(typed.length, meant.length) >= 4 && (meant.includes(typed) || typed.includes(meant));
    const near = cutShort || edits <= Math.max(1, Math.floor(meant.length / 3));
    if (near && edits < (best?.edits ?? Infinity)) best = { name, edits };
  }
  return best?.name;
}

/** The end of a sentence about an unknown name: the nearest known one, or else the choice if it is short. */
export function didYouMean(word: string, known: readonly string[]): string {
  const name = nearest(word, known);
  if (name !== undefined) return `; did you mean ${quoted(name)}?`;
  return known.length > 0 && known.length <= 16 ? `; the choices are ${known.join(', ')}` : '';
}
