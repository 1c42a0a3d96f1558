import { distance } from 'fastest-levenshtein';

/** Someone's text inside a reason: short, quoted and free of control characters. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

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

/** A hint to add to a reason, or nothing where no known word is close. */
export function didYouMean(word: string, known: readonly string[]): string {
  const name = word.length > 60 ? undefined : nearest(word, known);
  return name === undefined ? '' : ` (did you mean ${quoted(name)}?)`;
}
