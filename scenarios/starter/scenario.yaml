# yaml-language-server: $schema=../scenario.schema.json
version: 1
description: A small invented system over three days, to copy and edit.

# Only units and demand are needed, and a unit needs only a name, a capacity and a cost.
units: units.csv
demand: demand.csv
renewables: renewables.csv
fuelPrices: fuel-prices.csv
outages: outages.csv
reserveShare: 0.05

# Price-sensitive load, on top of demand:
# bids:
#   - { name: Smelter, quantityMw: 20, valuePerMwh: 45, divisible: false }

settings:
  pricing: marginal
  payment: make-whole
  strategy: rational
