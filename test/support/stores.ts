/** A half-full battery of 20 MW and 40 MWh. */
export function store({ name = "S", ...fields }: any = {}): any {
  return {
    kind: "store",
    name,
    owner: name,
    technology: "battery",
    periodHours: 1,
    maxChargeMw: 20,
    maxDischargeMw: 20,
    capacityMwh: 40,
    openingMwh: 20,
    endMinimumMwh: 20,
    chargeEfficiency: 0.9,
    dischargeEfficiency: 0.9,
    dischargeCostPerMwh: 0,
    holdsReserve: false,
    ...fields,
  };
}

/** A battery or a reservoir that uses every feature of the model some of the time. */
export function randomStore(roll, periods, fields = {}): any {
  const capacityMwh = roll.int(1, 80);
  const efficiency = () => (roll.chance(0.2) ? 1 : roll.int(50, 99) / 100);
  return store({
    periodHours: roll.chance(0.3) ? 0.25 : 1,
    maxChargeMw: roll.int(1, 30),
    maxDischargeMw: roll.int(0, 30),
    capacityMwh,
    openingMwh: roll.int(0, capacityMwh),
    endMinimumMwh: roll.int(0, capacityMwh),
    chargeEfficiency: efficiency(),
    dischargeEfficiency: efficiency(),
    dischargeCostPerMwh: roll.chance(0.5) ? 0 : roll.int(1, 8),
    holdsReserve: roll.chance(0.6),
    ...(roll.chance(0.25) && { maxChargeMw: 0, inflowMw: roll.series(periods, -5, 25).map((mw) => Math.max(0, mw)) }),
    ...(roll.chance(0.15) && { availableMw: roll.series(periods, -5, 30).map((mw) => Math.max(0, mw)) }),
    ...fields,
  });
}
