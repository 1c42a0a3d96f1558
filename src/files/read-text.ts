import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { blamePath, InputError } from './input-error.js';
import { FILE_LIMITS, MIB } from './limits.js';

/** A file's bytes, or those of standard input for `-`. */
export async function readBytes(file: string): Promise<Buffer> {
  const checkSize = (size: number): void => {
    if (size <= FILE_LIMITS.bytes) return;
    throw new InputError({ file, message: `the file is over the limit of ${FILE_LIMITS.bytes / MIB} MiB` });
  };
  try {
    if (file !== '-') checkSize((await stat(file)).size);
    // A pipe states no size, so the bytes are counted as they come.
    const stream: AsyncIterable<Buffer> = file === '-' ? process.stdin : createReadStream(file);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of stream) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw blamePath(file, error);
  }
}

export async function readText(file: string): Promise<string> {
  return decodeText(file, await readBytes(file));
}

/** Text in any encoding that editors and spreadsheets save, with `\n` for line ends and no byte-order mark. */
export async function decodeText(file: string, bytes: Buffer): Promise<string> {
  const encoding = wideEncoding(bytes) ?? narrowEncoding(file, bytes);
  const text =
    encoding === 'utf8' ? bytes.toString() : (await import('iconv-lite')).default.decode(bytes, encoding);
  if (text.includes('\0') || (encoding === 'windows-1252' && text.includes('\ufffd'))) {
    throw new InputError({ file, message: 'this is not text in UTF-8, UTF-16 or Windows-1252' });
  }
  // Files joined end to end keep each one's mark, and some old exporters end with Ctrl-Z.
  const lines = text.replace(/\r{1,2}\n|\r/g, '\n').replace(/(^|\n)\ufeff+/g, '$1');
  return lines.endsWith('\x1a') ? lines.slice(0, -1) : lines;
}

function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  // Without a mark, UTF-16 shows in the zero byte of each of the first two letters.
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00)..)/.test(start)) return 'utf-16be';
  return undefined;
}

function narrowEncoding(file: string, bytes: Buffer): 'utf8' | 'windows-1252' {
  if (isUtf8(bytes)) return 'utf8';
  const lines = bytes.includes(0) ? [] : bytes.toString('latin1').split('\n');
  const lineWhere = (valid: boolean): number =>
    lines.findIndex((line) => /[\x80-\xff]/.test(line) && isUtf8(Buffer.from(line, 'latin1')) === valid) + 1;
  const unicodeLine = lineWhere(true);
  if (unicodeLine === 0) return 'windows-1252';
  const message = `this line is not UTF-8, and line ${unicodeLine} is; save the whole file as UTF-8`;
  throw new InputError({ file, line: lineWhere(false), message });
}

/** Gives the line, from 1, of a position in the text. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => {
    if (!starts) {
      starts = [0];
      for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
    }
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

/** Whether the bytes are a workbook of any age, whatever the file is called. */
export const isWorkbook = (bytes: Buffer): boolean =>
  /^(504b0304|d0cf11e0)/.test(bytes.toString('hex', 0, 4));
