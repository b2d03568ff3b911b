import { useEffect, useState } from "preact/hooks";

/** What the address says after its `#`: a path such as run/ID/day/3, and the view's options. */
export interface Route {
  readonly path: readonly string[];
  readonly query: URLSearchParams;
}

type Query = Readonly<Record<string, string | number | undefined>>;

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function currentRoute(): Route {
  const [path, query] = location.hash.slice(1).split("?");
  return { path: path.split("/").filter(Boolean).map(decode), query: new URLSearchParams(query) };
}

export function queryText(query: Query): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}

export function link(path: readonly (string | number)[], query: Query = {}): string {
  return `#/${path.map(encodeURIComponent).join("/")}${queryText(query)}`;
}

export const dayLink = (run: string, day: number, query = new URLSearchParams()): string =>
  link(["run", run, "day", day], Object.fromEntries(query));
export const mapLink = (run: string, day: number, query = new URLSearchParams()): string =>
  link(["run", run, "day", day, "map"], Object.fromEntries(query));
export const unitLink = (run: string, day: number, unit: string): string =>
  link(["run", run, "day", day, "unit", unit]);

export function go(address: string): void {
  location.hash = address;
}

/** The address of this view with some of its options changed. */
export function linkWith(change: Query): string {
  const { path, query } = currentRoute();
  return link(path, { ...Object.fromEntries(query), ...change });
}

/** Changes the view's options, without a step in the browser's history. */
export function setQuery(change: Query): void {
  history.replaceState(null, "", linkWith(change));
  dispatchEvent(new Event("hashchange"));
}

/** A whole number of at least 1 from the address, if it holds one. */
export function counted(text: string | null | undefined): number | undefined {
  return /^[1-9]\d{0,8}$/.test(text ?? "") ? Number(text) : undefined;
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}
