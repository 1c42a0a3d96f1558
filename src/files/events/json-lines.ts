export interface EventLine {
  line: number;
  /** One event's JSON as written, which may be no valid event, or no JSON at all. */
  text: string;
}

/** The lines that hold something, or undefined where the text is in another format than JSON Lines. */
export function jsonLinesOf(file: string, text: string): EventLine[] | undefined {
  if (/\.(ya?ml|[ct]sv)$/i.test(file)) return undefined;
  const lines: EventLine[] = [];
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const end = (text.indexOf('\n', start) + 1 || text.length + 1) - 1;
    const written = text.slice(start, end).trim();
    if (written !== '' && !/^(#|\/\/)/.test(written)) lines.push({ line, text: written });
    start = end + 1;
  }
  if (lines.length === 0) return lines;
  const [first, last] = [lines[0].text, lines.at(-1)!.text];
  const isOneDocument = (first.startsWith('[') && last.endsWith(']')) || (first === '{' && last === '}');
  const named = /\.(jsonl|ndjson)$/i.test(file);
  return !isOneDocument && (named || /^\{.*\}$/s.test(first)) ? lines : undefined;
}
