# yaml-language-server: $schema=../scenario.schema.json
version: 1
description: >-
  An invented system of 25 units and six owners over 30 days, with wind, solar, a daily and weekly load shape and 5%
  reserve. It has no outages and nothing random.

units: units.csv
demand: demand.csv
renewables: renewables.csv
reserveShare: 0.05
