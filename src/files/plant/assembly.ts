import { quoted } from '../printable.js';
import { cellCounter, type Row } from '../sheets/grid.js';
import type { Table } from '../sheets/table.js';
import { type Container, type Key, type Origin, setMember, type Source } from '../source.js';
import { didYouMean } from '../suggest.js';
import { MAX_FAULTS } from '../input-error.js';
import type { ItemTable } from './layout.js';

/** A plant being put together from its tables, which remembers the cell that each value came from. */
export class Assembly {
  private readonly written = new WeakMap<object, Map<Key, Origin>>();
  private readonly items = new Map<ItemTable, Map<string, Container>>();

  /** Counts the values of lists by period, whose empty cells take room too. */
  readonly count: (values: number) => void;

  constructor(readonly source: Source) {
    this.count = cellCounter(source.place);
  }

  /** A new object or list. `expectedAt` says where a member that it lacks should have been. */
  open<T extends object>(container: T, expectedAt?: (key: Key) => Origin | undefined): T {
    const origins = new Map<Key, Origin>();
    this.written.set(container, origins);
    this.source.origins.set(container, (key) => origins.get(key) ?? expectedAt?.(key));
    return container;
  }

  put<T>(container: object, key: Key, value: T, origin: Origin): T {
    setMember(container, key, value);
    this.written.get(container)!.set(key, origin);
    return value;
  }

  /** Like `put`, where a second value for the same thing is a fault. */
  putOnce(container: object, key: Key, value: unknown, origin: Origin): void {
    const earlier = this.written.get(container)!.get(key);
    if (!earlier) return void this.put(container, key, value, origin);
    const { file, sheet, row, column, path } = origin;
    const table =
      earlier.sheet === sheet && earlier.file === file ? '' : ` of ${earlier.sheet ?? earlier.file}`;
    const message = `this is already given in row ${earlier.row}${table}; keep one of the two`;
    this.source.faults.push({ file, sheet, row, column, path, message });
  }

  register(layout: ItemTable, items: readonly Container[]): void {
    const named = items.filter(({ id }) => typeof id === 'string');
    this.items.set(layout, new Map(named.map((item) => [item.id as string, item])));
  }

  /** The item that a row of another table is about. */
  itemFor(layout: ItemTable, table: Table, row: Row, heading: string): Container | undefined {
    const [items, id] = [this.items.get(layout), table.neededText(row, heading)];
    if (!items || id === undefined) return undefined;
    if (!items.has(id) && this.source.faults.length <= MAX_FAULTS) {
      table.fault(
        row,
        heading,
        `${quoted(id)} is not listed in ${layout.key}${didYouMean(id, [...items.keys()])}`,
      );
    }
    return items.get(id);
  }
}
