import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { blamePath, InputError } from './input-error.js';
import { FILE_LIMITS, MIB } from './limits.js';

const UTF8_SEQUENCES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** A byte that Windows-1252 lacks, or more accented letters in a row than Western words have. */
const OTHER_SCRIPT = /[\x81\x8d\x8f\x90\x9d]|([\x80-\x9f\xa1-\xff])(?!\1)[\x80-\x9f\xa1-\xff]{4}/;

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
  if (text.includes('\0')) {
    const line = lineFinder(text)(text.indexOf('\0'));
    throw new InputError({ file, line, message: 'this line holds a NUL character, which text does not' });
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

/** Bytes that are not UTF-8 are taken for Windows-1252, unless they show signs of something else. */
function narrowEncoding(file: string, bytes: Buffer): 'utf8' | 'windows-1252' {
  if (isUtf8(bytes)) return 'utf8';
  const raw = bytes.toString('latin1');
  const refuse = (offset: number, cause: string): never => {
    throw new InputError({
      file,
      line: lineFinder(raw)(offset),
      message: `${cause}; save the file as UTF-8`,
    });
  };
  if (raw.includes('\0')) throw new InputError({ file, message: 'this is not a text file' });
  if (/[\xc2\xc3][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}/.test(raw)) {
    const stray = raw
      .replace(UTF8_SEQUENCES, (sequence) => ' '.repeat(sequence.length))
      .search(/[\x80-\xff]/);
    refuse(stray, 'this line is not UTF-8, although other text in the file seems to be');
  }
  const foreign = raw.search(OTHER_SCRIPT);
  return foreign < 0
    ? 'windows-1252'
    : refuse(foreign, 'this text is in a code page other than Windows-1252');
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
