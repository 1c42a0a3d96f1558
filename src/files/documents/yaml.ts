import { isAlias, isMap, isScalar, isSeq, parseAllDocuments, type ParsedNode, type YAMLMap } from 'yaml';
import { type Fault, InputError } from '../input-error.js';
import { FILE_LIMITS, MIB } from '../limits.js';
import { counted } from '../printable.js';
import { lineFinder } from '../read-text.js';
import { isRecord, type Key, type Origin, type Origins, setMember, type Source } from '../source.js';
import { repeatedKey } from './json.js';

/** Reads one YAML document. Keys are text as written, so `007` and `no` stay ids. */
export function parseYaml(file: string, text: string): Source {
  const lineAt = lineFinder(text);
  const stop = (offset: number, message: string): never => {
    throw new InputError({ file, line: lineAt(offset), message });
  };
  const origins: Origins = new WeakMap();
  const faults: Fault[] = [];
  const anchors = new Map<string, { value: unknown; size: number }>();
  let values = 0;

  const originAt = (offset: number, node: ParsedNode | null): Origin => ({
    file,
    line: lineAt(offset),
    spelling: isScalar(node) && node.source ? node.source : undefined,
  });

  function read(node: ParsedNode | null, depth: number): unknown {
    if (node === null) return null;
    const [offset] = node.range;
    if (depth > FILE_LIMITS.depth) stop(offset, `the limit is ${FILE_LIMITS.depth} levels of nesting`);
    if (isAlias(node)) {
      // An alias shares its value and is only counted, so that a bomb of them costs nothing to refuse.
      const anchor =
        anchors.get(node.source) ?? stop(offset, `no anchor &${node.source} ends before this alias`);
      if ((values += anchor.size) <= FILE_LIMITS.values) return anchor.value;
      stop(offset, `the aliases expand past the limit of ${counted(FILE_LIMITS.values, 'value')}`);
    }
    const before = values++;
    let value: unknown = isScalar(node) ? node.value : undefined;
    if (isMap(node)) value = readMap(node, depth);
    if (isSeq(node)) {
      const { items } = node;
      const split = node.flow && splitNumber(text, items);
      if (split)
        faults.push({
          file,
          line: lineAt(offset),
          message: `"${split}" could be one number or two; drop the comma, or put a space after it`,
        });
      const list = items.map((item) => read(item, depth + 1));
      origins.set(
        list,
        (key) => items[Number(key)] && originAt(items[Number(key)].range[0], items[Number(key)]),
      );
      value = list;
    }
    if (node.anchor) anchors.set(node.anchor, { value, size: values - before });
    return value;
  }

  function readMap({ items }: YAMLMap.Parsed, depth: number): object {
    const map = {};
    const written = new Map<Key, Origin>();
    for (const pair of items) {
      const [offset] = pair.key.range;
      const name = read(pair.key, depth + 1);
      if (typeof name === 'object' && !isScalar(pair.key)) stop(offset, 'a key must be plain text');
      const key = isScalar(pair.key) ? pair.key.source : String(name);
      const value = read(pair.value, depth + 1);
      if (key === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        for (const merged of [value].flat()) {
          const entries = isRecord(merged) ? Object.entries(merged) : stop(offset, '<< merges only mappings');
          for (const [other, member] of entries)
            if (!Object.hasOwn(map, other)) setMember(map, other, member);
        }
        continue;
      }
      const earlier = written.get(key);
      if (earlier) faults.push(repeatedKey(file, key, earlier.line!, lineAt(offset)));
      written.set(key, originAt(offset, pair.value));
      setMember(map, key, value);
    }
    origins.set(map, (key) => written.get(key));
    return map;
  }

  return {
    value: read(rootNode(file, text, lineAt), 1),
    place: { file, line: 1 },
    origins,
    faults,
    notes: [],
  };
}

/** In `[900, 1,550]` the commas with a space separate items, so the one without is likely a thousands separator. */
function splitNumber(text: string, items: readonly ParsedNode[]): string | undefined {
  if (items.length < 2 || !items.every((item) => isScalar(item) && typeof item.value === 'number'))
    return undefined;
  const written = text.slice(items[0].range[0], items.at(-1)!.range[1]).replace(/#.*/g, '');
  return (/, /.test(written) ? /(?<![\d.])\d{1,3},\d{3}(?!\d)/ : /(?<![\d.])\d{1,3},0\d\d(?!\d)/).exec(
    written,
  )?.[0];
}

function rootNode(file: string, text: string, lineAt: (offset: number) => number): ParsedNode | null {
  if (text.length > FILE_LIMITS.yamlBytes) {
    const message = `the file is over YAML's limit of ${FILE_LIMITS.yamlBytes / MIB} MiB; JSON may be larger`;
    throw new InputError({ file, message });
  }
  const options = { uniqueKeys: false, prettyErrors: false, schema: 'core', resolveKnownTags: false };
  const documents = parseAllDocuments(text, options);
  // Errors after the first mostly follow from it.
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) {
    const line = lineAt(error.pos[0]);
    const cause = error.code === 'RESOURCE_EXHAUSTION' ? 'it is nested too deeply' : error.message;
    const hint = text.split('\n', line).at(-1)!.includes('\u00a0') ? ' (the line has a no-break space)' : '';
    throw new InputError({ file, line, message: `this is not valid YAML: ${cause}${hint}` });
  }
  const [first, second] = documents.flatMap(({ contents }) =>
    contents === null || (isScalar(contents) && contents.value === null) ? [] : [contents],
  );
  if (!second) return first ?? null;
  const message = 'a second document starts here, and a file holds one';
  throw new InputError({ file, line: lineAt(second.range[0]), message });
}
