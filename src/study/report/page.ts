import { packageVersion } from "../../base/version.js";
import { html, Html, type Content } from "./html.js";

const STYLES = `
:root { color-scheme: light; --ink: #1b2430; --soft: #596573; --line: #dde2e8; --wash: #f4f6f9; --accent: #0060a0; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 40px 24px; max-width: 1160px; color: var(--ink); background: #fff;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
header { border-bottom: 3px solid var(--ink); padding-bottom: 8px; margin-bottom: 16px; }
h1 { font-size: 30px; line-height: 1.2; margin: 0 0 6px; }
h2 { font-size: 21px; margin: 40px 0 8px; break-after: avoid; }
h3, figcaption { font-size: 16px; font-weight: 600; margin: 28px 0 6px; break-after: avoid; }
p, li { max-width: 90ch; margin: 6px 0; }
.note, small, footer { color: var(--soft); font-size: 13px; font-weight: 400; }
p.note, .note li { max-width: none; }
.lead { color: var(--soft); font-size: 16px; }
.warning { border-left: 4px solid #d55e00; background: #fdf3ec; padding: 8px 14px; margin: 16px 0; }
.whole { white-space: nowrap; }
.good { color: #0060a0; font-weight: 600; }
.bad { color: #a84300; font-weight: 600; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(240px, 1fr)); gap: 12px; margin: 16px 0; }
.card { background: var(--wash); border-radius: 8px; padding: 14px 16px; break-inside: avoid; }
.card strong { display: block; font-size: 22px; line-height: 1.3; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums; margin: 8px 0; }
th, td { padding: 5px 7px; border-bottom: 1px solid var(--line); vertical-align: top; }
th { color: var(--soft); font-weight: 600; vertical-align: bottom; border-bottom: 2px solid var(--line); }
tr { break-inside: avoid; }
tbody tr:hover { background: var(--wash); }
.text { text-align: left; }
.figure { text-align: right; }
.designs th:first-child { width: 22%; min-width: 170px; }
td.figure { white-space: nowrap; }
td small { display: block; font-size: 11.5px; }
figure { margin: 0; break-inside: avoid; }
figure svg { display: block; width: 100%; min-width: 720px; height: auto; }
pre { background: var(--wash); padding: 12px 14px; border-radius: 8px; overflow-x: auto; }
pre, code { font: 12.5px/1.45 ui-monospace, Menlo, Consolas, monospace; }
summary { cursor: pointer; color: var(--accent); margin: 10px 0; }
dt { font-weight: 600; margin-top: 8px; }
dd { margin: 0; color: var(--soft); max-width: 90ch; }
footer { margin-top: 48px; padding-top: 10px; border-top: 1px solid var(--line); }
dl { columns: 2 420px; column-gap: 32px; }
dl div { break-inside: avoid; padding-bottom: 2px; }
dl div:first-child dt { margin-top: 0; }
.answer { background: var(--wash); border-radius: 8px; padding: 10px 20px; font-size: 16px; }
.answer p { max-width: none; margin: 8px 0; }
.answer p:first-child { font-weight: 600; }
section { break-inside: avoid; }
@page { size: A4 landscape; margin: 12mm; @bottom-right { content: counter(page); font: 9px sans-serif; } }
@media print {
  body { padding: 0; max-width: none; font-size: 12.5px; print-color-adjust: exact; }
  h1 { font-size: 24px; }
  h2 { font-size: 18px; margin-top: 22px; }
  h3, figcaption { font-size: 14px; margin-top: 16px; }
  .answer { font-size: 13.5px; }
  .note, footer { font-size: 11px; }
  h2 + p, h3 + p { break-after: avoid; }
  li { max-width: none; }
  .scroll { overflow: visible; }
  table { font-size: 10.5px; }
  th, td { padding: 3px 5px; }
  td small { font-size: 9px; }
  pre { white-space: pre-wrap; }
  details::details-content { content-visibility: visible; }
}
`;

/** A whole report in one file. It has no script and may load nothing, so it opens offline and is safe to pass on. */
export function reportPage({ title, lead, body }: { title: string; lead?: Content; body: Content }): string {
  // prettier-ignore
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Html(STYLES)}</style>
</head>
<body>
<header><h1>${title}</h1><p class="lead">${lead}</p></header>
<main>${body}</main>
<footer>Made by Uplift Lab ${packageVersion()}.</footer>
</body>
</html>
`.markup;
}
