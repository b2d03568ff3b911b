import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { RunMessage, StoreDay } from "../../../src/feed/protocol.js";
import { Chart } from "../charts/chart.js";
import { storeFigures } from "../figures/store-figures.js";
import { named, Select } from "../forms/fields.js";
import { setQuery } from "../route.js";

interface StoresProps {
  readonly run: RunMessage;
  readonly stores: readonly StoreDay[];
  readonly chosen?: string | null;
}

/** One of a day's stores, which the reader picks. */
export function Stores({ run, stores, chosen }: StoresProps): JSX.Element {
  const store = stores.find(({ name }) => name === chosen) ?? stores[0];
  const figures = useMemo(() => storeFigures(run, store), [run, store]);
  return (
    <>
      <div class="section">
        <h2>Storage</h2>
        {stores.length > 1 && (
          <div class="bar">
            <Select
              label="Store"
              value={store.name}
              options={named(stores.map(({ name }) => name))}
              onChange={(name) => setQuery({ store: name })}
            />
          </div>
        )}
      </div>
      <div class="grid">
        {figures.map((figure) => (
          <Chart figure={figure} />
        ))}
      </div>
    </>
  );
}
