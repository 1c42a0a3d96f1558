import { createRequire } from 'node:module';
import type { Highs, InitOptions } from 'highs';

export type { Highs };

let loaded: Promise<Highs> | undefined;

/** This thread's HiGHS. It prints nothing, since standard output may be carrying a plan. */
export function loadHighs(): Promise<Highs> {
  const load = createRequire(import.meta.url)('highs') as (options: InitOptions) => Promise<Highs>;
  return (loaded ??= load({ print: () => undefined }));
}
