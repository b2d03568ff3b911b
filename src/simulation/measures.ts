// The one table of a run's figures. Totals, exports, reports, the feed and the manual all read it.

export type MeasureUnit = "money" | "MWh" | "unit-days" | "days" | "share";

export interface Measure {
  readonly label: string;
  readonly unit: MeasureUnit;
  /** In whole sentences, for a reader who has not seen the code. */
  readonly meaning: string;
  /** How a run's figure comes from those of its days. */
  readonly adds: "sum" | "max";
}

function summed(label: string, unit: MeasureUnit, meaning: string): Measure {
  return { label, unit, meaning, adds: "sum" };
}

const money = (label: string, meaning: string): Measure => summed(label, "money", meaning);
const energy = (label: string, meaning: string): Measure => summed(label, "MWh", meaning);
const unitDays = (label: string, meaning: string): Measure => summed(label, "unit-days", meaning);

/** The headline figures. */
export const TOTALS = {
  productionCost: money("Production cost", "The true cost of what was really produced, with regulation."),
  systemCost: money("System cost", "Production cost plus scarcity at its prices. Rank designs by this one."),
  consumerPayment: money("Consumers pay", "The net of all that producers receive."),
  lostOpportunity: money("Lost opportunity", "What units forgo by following the dispatch, before any side payment."),
  upliftPaid: money("Uplift", "Lump sums: make-whole, lost opportunity, repairs and forced losses."),
  amendmentPaid: money("Amendments", "What the paper's amendments paid, less their repair."),
  incentiveLeft: money("Incentive left", "What units could still gain by deviating if prices did not move."),
  deviations: unitDays("Deviations", "Units that ran another schedule, inside the band or not. Misses count too."),
  deviatedMwh: energy("Deviated energy", "How far those units' outputs lay from their dispatch."),
  unservedMwh: energy("Unserved energy", "Load that was shed after balancing or real time."),
  spilledMwh: energy("Spilled energy", "Surplus output after balancing or real time."),
  shortReserveMwh: energy("Short reserve", "Reserve missing in the day-ahead clearing."),
};

/** The further figures that every stored run has. */
export const BREAKDOWN = {
  energyPaid: money("Energy", "Paid to producers for energy at day-ahead prices."),
  reservePaid: money("Reserve", "Paid for reserve at day-ahead prices."),
  transferPaid: money("Transfers", "Status prices and lump sums that belong to the pricing rule."),
  balancingPaid: money("Balancing", "All money for balancing, real time and regulation."),
  chargesCollected: money("Charges", "Deviation charges, which go back to consumers."),
  paidToBids: money("Paid to bids", "All that price-sensitive load received or paid other than for energy."),
  deficit: money("Deficit", "What the operator could not collect, for want of fixed load."),
  bidValue: money("Value of bids", "The true value of the bids that were served."),
  welfare: money("Welfare", "The value of bids less the system cost."),
  makeWhole: money("Make-whole", "Units' losses on their dispatch at offered cost, whether or not they were repaid."),
  localLostOpportunity: money("Local lost opportunity", "Lost opportunity with each unit's commitment held."),
  demandMwh: energy("Demand", "Fixed load, as forecast."),
  gapCost: money("Gap in money", "The most that better day-ahead clearing could have saved."),
  searched: unitDays("Searched", "Units whose best response was not proven, or whose deviation was not rehearsed."),
};

/** The further figures that a run stored by an earlier version may lack. */
export const LATER_BREAKDOWN = {
  unrecoveredCost: money("Unrecovered cost", "Offered costs of the dispatch that day-ahead payments did not cover."),
  unservedCost: money("Unserved cost", "Unserved energy at its price. A bill does not show it."),
  forcedLosses: money("Forced losses", "The part of uplift that repaid losses which no schedule could avoid."),
  forfeited: money("Forfeited", "Side payments due at the dispatch, less those paid."),
  realTimeUplift: money("Real-time uplift", "The part of balancing that covered losses on real-time instructions."),
  realTimeShortReserveMwh: energy("Short reserve in real time", "Reserve missing after balancing or real time."),
  forecastErrorMwh: energy("Forecast error", "How far demand less available renewables lay from its forecast."),
  deviationGainHoped: money("Hoped-for gain", "What deviators would have gained on the day if prices had not moved."),
  deviationGain: money("Realised gain", "What deviators really gained on the day over following."),
  misses: unitDays("Misses", "The deviations that were only control error."),
  regulationMwh: energy("Regulation", "Net control error that regulation covered, up or down."),
  regulationCost: money("Regulation cost", "Regulation bought, less that sold, at marginal prices."),
  mitigated: unitDays("Mitigated", "Offers that failed the conduct test and were put back to their reference."),
  cappedOffers: unitDays("Capped offers", "Offers that were cut to the offer cap."),
  congestionRent: money("Congestion rent", "What load pays at day-ahead bus prices beyond what units receive."),
  networkLostOpportunity: money(
    "Network's lost opportunity",
    "The most rent that feasible flows could earn at the prices, less the rent of the cleared flows.",
  ),
  overloadMwh: energy("Overload", "Flow beyond lines' limits after balancing or real time."),
  balancingGapCost: money("Real-time gap in money", "The most that better balancing or real-time clearing could save."),
  limitedDays: summed("Limited days", "days", "Days on which a limit on work stopped a search short of its aim."),
};

/** The figures of a whole run that are those of its worst day. */
export const GAPS = {
  widestGap: {
    label: "Widest gap",
    unit: "share",
    meaning: "The widest proven gap of day-ahead clearing.",
    adds: "max",
  },
  widestBalancingGap: {
    label: "Widest real-time gap",
    unit: "share",
    meaning: "The widest proven gap of balancing or real-time clearing.",
    adds: "max",
  },
} satisfies Record<string, Measure>;

export const MEASURES = { ...TOTALS, ...BREAKDOWN, ...LATER_BREAKDOWN, ...GAPS };

export type MeasureKey = keyof typeof MEASURES;
