version: 1
name: town
description: An invented fleet whose uneven figures leave each day one best dispatch.
units: units.csv
demand: demand.csv
renewables: renewables.csv
reserveShare: 0
settings:
  periods: 3
