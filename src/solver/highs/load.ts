import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import type { Highs, InitOptions } from 'highs';

export type { Highs };

let loaded: Promise<Highs> | undefined;

/** This thread's HiGHS. It prints nothing, since standard output may be carrying a plan. */
export function loadHighs(): Promise<Highs> {
  // V8 would optimise hundreds of HiGHS's functions at once, which takes a core from the search and doubles the
  // time of a short proof. With this budget it optimises only those that a long solve keeps busy.
  if (!loaded) setFlagsFromString('--wasm-tiering-budget=300000000');
  const load = createRequire(import.meta.url)('highs') as (options: InitOptions) => Promise<Highs>;
  return (loaded ??= load({ print: () => undefined }));
}
