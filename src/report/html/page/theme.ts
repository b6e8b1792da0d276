const KEY = 'bookrunner-theme';

/** Applies the stored theme. Without one, the page follows the system's. */
export function restoreTheme(): void {
  withStorage((storage) => (document.documentElement.style.colorScheme = storage.getItem(KEY) ?? ''));
}

export function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
  withStorage((storage) => storage.setItem(KEY, style.colorScheme));
}

function withStorage(action: (storage: Storage) => void): void {
  try {
    action(localStorage);
  } catch {
    // A browser may deny storage to a local file. The choice then lasts until the page is closed.
  }
}
