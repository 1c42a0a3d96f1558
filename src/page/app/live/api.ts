const TOKEN_KEY = 'dcrs.token';

/** The daemon's answer that a request failed. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    reason: string,
    /** Of the event at fault. */
    readonly index?: number,
  ) {
    super(reason);
  }
}

// The token outlasts a reload but not the tab, and never enters an address.
let token = attempt(() => sessionStorage.getItem(TOKEN_KEY));

export const hasToken = (): boolean => Boolean(token);

export function setToken(value: string): void {
  token = value;
  attempt(() => sessionStorage.setItem(TOKEN_KEY, value));
}

/** A browser that is set to keep no site data throws on any use of its storage. */
function attempt<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** Resolves with a success or a 304. */
export async function request(
  path: string,
  init: RequestInit & { headers: Record<string, string> },
): Promise<Response> {
  const headers = { ...init.headers, ...(token && { authorization: `Bearer ${token}` }) };
  const response = await fetch(path, { ...init, headers, cache: 'no-store' });
  if (response.ok || response.status === 304) return response;
  const { reason, index } = (await response.json().catch(() => ({}))) as { reason?: string; index?: number };
  throw new ApiError(response.status, reason ?? `the daemon answered ${response.status}`, index);
}
