// Markdown tables, a row at a time.
export function printRow(...cells: readonly (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeader(...cells: readonly string[]): void {
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}
