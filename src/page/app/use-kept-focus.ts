import { useLayoutEffect } from 'preact/hooks';

/**
 * A browser drops the focus when its element is moved or removed, as when a new version reorders the lots.
 * This gives it back to the element, or else to the nearest thing around it that can take it.
 */
export function useKeptFocus(): void {
  const focused = document.activeElement;
  const around = focused?.parentElement?.closest('[tabindex]');
  useLayoutEffect(() => {
    if (focused === document.body || document.activeElement !== document.body) return;
    const heir = [focused, around].find((element) => element?.isConnected);
    if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
  });
}
