import type { VNode } from 'preact';
import { LongList } from './long-list.js';

/** The plan's own sentences, each once. */
export function Sentences({ of, first = 5 }: { of: readonly string[]; first?: number }): VNode {
  return (
    <LongList items={[...new Set(of)]} first={first}>
      {(sentences) => (
        <ul class="sentences">
          {sentences.map((sentence) => (
            <li key={sentence}>{sentence}</li>
          ))}
        </ul>
      )}
    </LongList>
  );
}
