export type DecimalMark = '.' | ',';

const CURRENCY = /^(?:\p{Sc}|[A-Z]{3} )\s?|\s?(?:\p{Sc}| [A-Z]{3})$/gu;
const SHAPES: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}([, '])(?:\d{2,3}\2)*\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ',': /^(\d*|[1-9]\d{0,2}([. '])(?:\d{3}\2)*\d{3})(?:,(\d*))?(e[+-]?\d+)?$/i,
};

/** The number that a text spells if `mark` is its decimal mark: `1 234,5`, `$1,200`, `50%`, `(3)`. */
export function numberIn(text: string, mark: DecimalMark): number | undefined {
  if (text.length > 400) return undefined;
  let rest = text.normalize('NFKC').trim().replace(/[−–]/g, '-').replaceAll('’', "'").replace(CURRENCY, '');
  const negative = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(rest);
  rest = (negative ? (negative[1] ?? negative[2] ?? negative[3]) : rest.replace(/^\+/, '')).replace(
    CURRENCY,
    '',
  );
  const percent = rest.endsWith('%');
  const match = SHAPES[mark].exec(percent ? rest.slice(0, -1).trim() : rest);
  if (!match || !(match[1] || match[3])) return undefined;
  const [, whole, , fraction = '', exponent = 'e0'] = match;
  // Moving the exponent, where dividing by 100 would leave a binary residue.
  const power = Number(exponent.slice(1)) - (percent ? 2 : 0);
  const value = Number(`${whole.replace(/\D/g, '')}.${fraction}0e${power}`);
  return Number.isFinite(value) ? (negative ? 0 - value : value) : undefined;
}

/** The decimal marks that the texts prove: `0,5` and `1.234,5` each prove a comma, and `1,234` nothing. */
export function provenMarks(texts: Iterable<string>): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const [point, comma] = [numberIn(text, '.'), numberIn(text, ',')];
    if ((point === undefined) !== (comma === undefined)) marks.add(point === undefined ? ',' : '.');
  }
  return marks;
}

export interface NumberStyle {
  /** The mark that other numbers nearby prove. */
  proven?: DecimalMark;
  /** The mark that usually goes with the file's separator. */
  usual?: DecimalMark;
}

/** A number, or the reason why the text is none. `whole` says that a fraction would make no sense here. */
export function readNumber(text: string, { proven, usual }: NumberStyle, whole: boolean): number | string {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const readings = { '.': numberIn(text, '.'), ',': numberIn(text, ',') };
  const [point, comma] = [readings['.'], readings[',']];
  if (point === undefined || comma === undefined || point === comma) {
    return point ?? comma ?? `expected a number, found "${text.slice(0, 60)}"`;
  }
  if (proven) return readings[proven]!;
  const [written, other] = text.includes('.') ? (['.', ','] as const) : ([',', '.'] as const);
  const [fraction, thousands] = [readings[written]!, readings[other]!];
  // Programs write a fraction without a zero at its end, unless a format tells them to.
  if (written === usual && !whole && !/0\D*$/.test(text)) return fraction;
  if (whole && (other === usual || (!usual && !Number.isInteger(fraction)))) return thousands;
  return `"${text}" could be ${thousands} or ${fraction}; write it without a thousands separator, or with a fourth decimal`;
}
