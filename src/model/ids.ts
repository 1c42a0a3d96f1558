/** Values keyed by id. An id may be `__proto__`: read with `lookup`, build with `Object.fromEntries`. */
export type ById<T> = Record<string, T>;

export function lookup<T>(values: ById<T> | undefined, id: string): T | undefined {
  return values !== undefined && Object.hasOwn(values, id) ? values[id] : undefined;
}

export function indexById(items: readonly { id: string }[]): Map<string, number> {
  return new Map(items.map((item, index) => [item.id, index]));
}

/** Counts by position as counts by id, with zeros left out. */
export function countsById(items: readonly { id: string }[], counts: readonly number[]): ById<number> {
  return Object.fromEntries(
    items.flatMap((item, index) => (counts[index] ? [[item.id, counts[index]]] : [])),
  );
}
