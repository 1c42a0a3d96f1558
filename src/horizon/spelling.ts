import { closest, distance } from 'fastest-levenshtein';

/** Someone's text inside a reason: short, quoted and free of control characters. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** A hint to add to a reason, or nothing where no known word is close. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (known.length === 0 || word.length > 60) return '';
  const plain = word.trim().toLowerCase();
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const best = closest(plain, lowered);
  const near = distance(plain, best) <= plain.length / 3;
  return near ? ` (did you mean ${quoted(known[lowered.indexOf(best)])}?)` : '';
}
