// Units of measure, and the ways in which headers and cells write them.

/** A unit of measure: its name, and the factor for each way of writing it or a multiple of it. */
export interface Measure {
  readonly label: string;
  /** By `headerKey`. The empty spelling lets a header leave the unit out. */
  readonly spellings: Readonly<Record<string, number>>;
}

type Spellings = Record<string, number>;

const GJ_PER_MMBTU = 1.05505585262;
export const MMBTU_PER_MWH = 3.6 / GJ_PER_MMBTU;

const POWER = { mw: 1, kw: 1e-3, gw: 1e3 };
const ENERGY = { mwh: 1, kwh: 1e-3, gwh: 1e3 };

/** In MMBtu. */
const HEAT = { mmbtu: 1, gj: 1 / GJ_PER_MMBTU, mwhth: MMBTU_PER_MWH };

export const SHARES: Spellings = {
  ...{ pu: 1, perunit: 1, share: 1, shareofcapacity: 1, cf: 1, capacityfactor: 1 },
  ...{ percent: 0.01, pct: 0.01, percentofcapacity: 0.01 },
};

export const isEnergy = (spelling: string): boolean => Object.hasOwn(ENERGY, spelling);

/** Each of `amounts` for each of `units`, as in GJ per hour. */
function per(amounts: Spellings, ...units: string[]): Spellings {
  const entries = Object.entries(amounts);
  return Object.fromEntries(
    units.flatMap((unit) => entries.map(([amount, factor]) => [`${amount}per${unit}`, factor])),
  );
}

const perHour = (amounts: Spellings): Spellings => per(amounts, "h", "hr", "hour");

/** Money for each of these amounts of heat. */
const FUEL_PRICES = Object.entries({
  ...HEAT,
  ...{
    mwh: MMBTU_PER_MWH,
    mwht: MMBTU_PER_MWH,
    mwhthermal: MMBTU_PER_MWH,
    kwh: MMBTU_PER_MWH / 1e3,
    therm: 0.1,
    dth: 1,
  },
}).map(([heat, mmbtu]) => [`per${heat}`, 1 / mmbtu] as const);

export const MEASURES = {
  none: { label: "", spellings: { "": 1 } },
  mw: { label: "MW", spellings: { "": 1, ...POWER } },
  mwh: { label: "MWh", spellings: { "": 1, ...ENERGY } },
  /** For a series, whose reader turns each period's energy, or a share of capacity, into MW. */
  meanMw: { label: "MW", spellings: { "": 1, ...POWER, ...ENERGY } },
  availableMw: { label: "MW", spellings: { "": 1, ...POWER, ...ENERGY, ...SHARES } },
  // Ramps are quoted per minute as often as per hour, so the header has to say which.
  ramp: { label: "MW per hour", spellings: { ...perHour({ mw: 1 }), ...per({ mw: 60 }, "min", "minute") } },
  hours: { label: "hours", spellings: { "": 1, h: 1, hr: 1, hrs: 1, hour: 1, hours: 1, minutes: 1 / 60 } },
  perMwh: {
    label: "money per MWh",
    spellings: { "": 1, permwh: 1, mwh: 1, perkwh: 1e3, centperkwh: 10, ctperkwh: 10 },
  },
  perHour: { label: "money per hour", spellings: { "": 1, h: 1, ...perHour({ "": 1 }) } },
  perStart: { label: "money per start", spellings: { "": 1, perstart: 1 } },
  heatRate: {
    label: "MMBtu per MWh",
    spellings: { "": 1, ...per(HEAT, "mwh", "mwhe"), ...per({ btu: 1e-3, kj: HEAT.gj / 1e3, mj: HEAT.gj }, "kwh") },
  },
  heatPerHour: { label: "MMBtu per hour", spellings: { "": 1, ...perHour({ "": 1, ...HEAT }) } },
  heatPerStart: { label: "MMBtu per start", spellings: { "": 1, ...HEAT, ...per({ "": 1, ...HEAT }, "start") } },
  fuelPrice: { label: "money per MMBtu", spellings: { "": 1, ...Object.fromEntries(FUEL_PRICES) } },
  share: { label: "share, 0 to 1", spellings: { "": 1, pu: 1, percent: 0.01, pct: 0.01 } },
  /** The header of a date may name its clock. */
  date: { label: "", spellings: { "": 1, utc: 1, gmt: 1, local: 1 } },
} as const satisfies Record<string, Measure>;
