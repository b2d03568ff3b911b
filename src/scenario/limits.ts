/** Input past these is refused. Each is well above real use. */
export const LIMITS = {
  units: 20_000,
  buses: 50_000,
  lines: 100_000,
  /** The largest size of a reactance. Its inverse is the smallest. */
  reactance: 1e12,
  periodsPerDay: 576,
  /** Ten years of five-minute periods. */
  periods: 1_100_000,
  /** Periods times the units and fuels that have a series. */
  seriesValues: 20_000_000,
  /** Cells of a table, or values of a JSON file. */
  fileValues: 25_000_000,
  columns: 50_000,
  fileBytes: 200 * 2 ** 20,
  /** YAML takes far more time and memory to read than the same data in a table. */
  yamlBytes: 4 * 2 ** 20,
  /** The solver treats far larger numbers as infinite, and loses the cents well before that. */
  mw: 1e9,
  money: 1e12,
  curvePoints: 100,
  /** For minimum times and the like: more than a century. */
  hours: 1e6,
} as const;
