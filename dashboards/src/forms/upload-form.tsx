import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Catalogue, ScenarioCheck } from "../../../src/feed/protocol.js";
import { request } from "../feed/request.js";
import { rounded, sum } from "../format.js";
import { Input, Select } from "./fields.js";
import { Form, useValues } from "./form.js";

interface Dropped {
  readonly file: File;
  /** The table that it holds, or "workbook". */
  readonly table: string;
}

const AS_SHOWN = ["", "as the tables show"] as const;

const tableWords = (table: string): string =>
  table === "workbook" ? "a workbook with a sheet for each table" : table.replace(/[A-Z]/g, " $&").toLowerCase();

/** By the longest of the tables' names that the file's name holds. Otherwise it is the first table still needed. */
function likelyTable({ name }: File, others: readonly Dropped[], tables: Catalogue["uploads"]["tables"]): string {
  const letters = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, "");
  const [match] = Object.entries(tables)
    .flatMap(([table, words]) => words.map((word) => ({ table, word: letters(word) })))
    .filter(({ word }) => letters(name).includes(word))
    .sort((a, b) => b.word.length - a.word.length);
  if (match) return match.table;
  if (/\.xls[xm]$/i.test(name)) return "workbook";
  return others.some(({ table }) => table === "units") ? "demand" : "units";
}

interface UploadProps {
  readonly uploads: Catalogue["uploads"];
  onChecked(check: ScenarioCheck | undefined): void;
}

export function UploadForm({ uploads: { tables, maxBytes }, onChecked }: UploadProps): JSX.Element {
  const [dropped, setDropped] = useState<readonly Dropped[]>([]);
  const [form, field] = useValues({ name: "", decimal: "", dateOrder: "", timestamps: "" });
  // A file that is dropped again, once it has been corrected, takes its own place.
  const add = (files: readonly File[]): void =>
    setDropped((before) =>
      files.reduce((all, file) => {
        const others = all.filter((own) => own.file.name !== file.name);
        const table = all.find((own) => own.file.name === file.name)?.table ?? likelyTable(file, others, tables);
        return [...others, { file, table }];
      }, before),
    );
  useEffect(() => {
    const left = new AbortController();
    const drop = (event: DragEvent): void => {
      event.preventDefault();
      if (event.type === "drop") add([...(event.dataTransfer?.files ?? [])]);
    };
    for (const type of ["dragover", "drop"] as const) addEventListener(type, drop, { signal: left.signal });
    return () => left.abort();
  }, []);
  const submit = async (): Promise<void> => {
    onChecked(undefined);
    if (sum(dropped.map(({ file }) => file.size)) > maxBytes)
      throw new Error(`The files may hold at most ${rounded(maxBytes / 2 ** 20)} MB in all.`);
    const body = new FormData();
    for (const [key, value] of Object.entries(form)) if (value !== "") body.append(key, value);
    for (const { file, table } of dropped) {
      const bytes = await file.arrayBuffer().catch(() => {
        throw new Error(`${file.name} has changed or moved since you chose it. Drop it here again.`);
      });
      body.append(table, new File([bytes], file.name));
    }
    onChecked(await request<ScenarioCheck>("scenarios", body));
  };
  const buttons = (busy: boolean): JSX.Element => (
    <button class="primary" disabled={busy || dropped.length === 0}>
      {busy ? "Reading…" : "Read the files"}
    </button>
  );
  return (
    <Form label="Your files" submit={submit} buttons={buttons}>
      <label class="drop">
        <b>Drop a fleet and a load file here, or one workbook</b>
        <span>or choose them. They may be CSV or .xlsx, with the headers that you already use.</span>
        <input
          type="file"
          multiple
          accept=".csv,.tsv,.txt,.xlsx,.xlsm"
          onChange={({ currentTarget: input }) => (add([...input.files!]), (input.value = ""))}
        />
      </label>
      {dropped.map((own) => (
        <div key={own.file.name} class="bar">
          <Select
            label={`${own.file.name} holds`}
            name={own.table}
            value={own.table}
            options={[...Object.keys(tables), "workbook"].map((table) => [table, tableWords(table)])}
            onChange={(table) => setDropped(dropped.map((other) => (other === own ? { ...own, table } : other)))}
          />
          <button type="button" onClick={() => setDropped(dropped.filter((other) => other !== own))}>
            Remove
          </button>
        </div>
      ))}
      <div class="fields">
        <Input label="Name" type="text" placeholder="my data" {...field("name")} />
        <Select
          label="Decimal mark"
          options={[AS_SHOWN, ["point", "point"], ["comma", "comma"]]}
          {...field("decimal")}
        />
        <Select
          label="Dates such as 03/04/2020"
          options={[AS_SHOWN, ["day-first", "day first"], ["month-first", "month first"]]}
          {...field("dateOrder")}
        />
        <Select
          label="A time marks its period's"
          options={[AS_SHOWN, ["beginning", "beginning"], ["ending", "end"]]}
          {...field("timestamps")}
        />
      </div>
    </Form>
  );
}
