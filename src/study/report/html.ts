// Markup in which users' text stays text: whatever is put into an html`` template is escaped, unless it is markup already.

export class Html {
  /** Only for markup that we made ourselves. */
  constructor(readonly markup: string) {}
}

/** False and undefined leave nothing, for parts that are there only sometimes. */
export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === "object") return content.map(markupOf).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(parts.map((part, k) => part + markupOf(contents[k])).join(""));
}

/** The first `textColumns` are set to the left, and the rest, being figures, to the right. */
export function htmlTable(
  head: readonly Content[],
  rows: readonly (readonly Content[])[],
  textColumns: number = 1,
): Html {
  const kind = (column: number): string => (column < textColumns ? "text" : "figure");
  const heads = head.map((cell, k) => html`<th scope="col" class="${kind(k)}">${cell}</th>`);
  const body = rows.map(
    (row) =>
      html`<tr>
        ${row.map((cell, k) => html`<td class="${kind(k)}">${cell}</td>`)}
      </tr>`,
  );
  return html`<div class="scroll">
    <table>
      <thead>
        <tr>
          ${heads}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

/** A figure with small lines below it, such as its range. Give a tone only to a difference that is resolved. */
export function figureCell(text: string, asides: readonly (string | false | undefined)[], tone?: "good" | "bad"): Html {
  return html`<span class="whole ${tone}">${text}</span
    >${asides.map((aside) => !!aside && html`<small>${aside}</small>`)}`;
}

export function htmlList(lines: readonly Content[]): Html {
  return html`<ul>
    ${lines.map((line) => html`<li>${line}</li>`)}
  </ul>`;
}
