import { useEffect, useRef, useState } from 'preact/hooks';
import { request } from './api.js';

const INTERVAL_MS = 1000;
const PATIENCE_MS = 20_000;

export interface Polled<T> {
  /** The last good answer, which stays while the daemon cannot be reached. */
  data?: T;
  error?: Error;
}

/**
 * Keeps a resource current. Polling carries the token in a header, holds no connection open, and gets its
 * answer from whichever replica is asked; a poll that finds nothing new costs a 304.
 */
export function usePolled<T>(path: string, paused: boolean): Polled<T> {
  const [polled, setPolled] = useState<Polled<T>>({});
  const tag = useRef<string | null>(null);

  useEffect(() => {
    let stopped = false;
    let timer: number | undefined;
    const poll = async (): Promise<void> => {
      const response = await request(path, {
        headers: tag.current ? { 'if-none-match': tag.current } : {},
        signal: AbortSignal.timeout(PATIENCE_MS),
      });
      const data = response.ok ? ((await response.json()) as T) : undefined;
      if (stopped) return;
      if (data) tag.current = response.headers.get('etag');
      setPolled((last) => (data || last.error ? { data: data ?? last.data } : last));
    };
    const loop = async (): Promise<void> => {
      // What has never loaded is fetched even when paused or out of sight.
      if (!tag.current || !(paused || document.hidden)) {
        await poll().catch((error: Error) => stopped || setPolled(({ data }) => ({ data, error })));
      }
      if (!stopped) timer = window.setTimeout(() => void loop(), INTERVAL_MS);
    };
    void loop();
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [path, paused]);

  return polled;
}
