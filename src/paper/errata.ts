export interface Erratum {
  readonly where: string;
  readonly printed: string;
  readonly correct: string;
  readonly why: string;
}

/** Slips in the paper's formulas. They were found in a scanned text, so some may be the scanner's. */
export const FORMULA_ERRATA: readonly Erratum[] = [
  {
    where: "(19)",
    printed: "μ/‖μ‖",
    correct: "μ/‖μ‖², with μ ≠ 0",
    why: "With ρ′ = 0 and μ = 2, the printed form pays Med Tech 30/7 where its uplift is 15/7.",
  },
  {
    where: "IV, after (19)",
    printed: "ρ = δ[π⁺ − π*]; −μᵀρ ≤ 0",
    correct: "ρ = δ[π* − π⁺]; μᵀρ ≤ 0",
    why: "As printed, both are positive at the dispatch.",
  },
  {
    where: "(29)",
    printed: "πmax(p, u′)",
    correct: "πmax(p, u*)",
    why: "A running unit that earns a profit earns none with u′ = 0.",
  },
  {
    where: "VII, Conv{X}",
    printed: "g/gmin ≤ u ≤ g/gmax",
    correct: "g/gmax ≤ u ≤ g/gmin",
    why: "The printed set holds only g = 0.",
  },
  {
    where: "VII, output alone, the split constraint",
    printed: "g(π* − π⁺) + w(g − θg*)/g* ≤ 0",
    correct: "{g(π* − π⁺) + w(g − θg*)}/g* ≤ 0",
    why: "With limits 0.25 and 1, a = 0, w = 3, p = 3 and g* = 0.4, the printed form is +2.7 at g = 1.",
  },
];
