import { readFileSync } from 'node:fs';

export type Asset = 'app.js' | 'app.css';

/** A file that the build bundles from `app/`. The path holds from `src/page` and `dist/page` alike. */
export const readAsset = (name: Asset): string =>
  readFileSync(new URL(`../../dist/page/${name}`, import.meta.url), 'utf8');
