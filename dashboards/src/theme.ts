import { useEffect, useState } from "preact/hooks";

type Theme = "light" | "dark";

const system = matchMedia("(prefers-color-scheme: dark)");
const KEY = "uplift-theme";

/** Browsers that forbid storage throw on any use of it. */
function stored<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function apply(theme: string | null | undefined): void {
  document.documentElement.dataset.theme = theme ?? (system.matches ? "dark" : "light");
  dispatchEvent(new Event("themechange"));
}

export function startTheme(): void {
  const follow = (): void => apply(stored((storage) => storage.getItem(KEY)));
  system.addEventListener("change", follow);
  follow();
}

export function chooseTheme(theme: Theme): void {
  stored((storage) => storage.setItem(KEY, theme));
  apply(theme);
}

export function useTheme(): Theme {
  const current = (): Theme => document.documentElement.dataset.theme as Theme;
  const [theme, setTheme] = useState(current);
  useEffect(() => {
    const follow = (): void => setTheme(current());
    addEventListener("themechange", follow);
    return () => removeEventListener("themechange", follow);
  }, []);
  return theme;
}

/** One of the style sheet's colours, for a canvas. */
export const colour = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
