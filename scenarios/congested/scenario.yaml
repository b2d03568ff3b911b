# yaml-language-server: $schema=../scenario.schema.json
version: 1
description: >-
  An invented system of five buses over seven days. Cheap wind and coal lie in the north, and Harbour is a load pocket
  in which one owner has both units. It has a battery, a reservoir, and wind that differs from its forecast.

units: units.csv
stores: stores.csv
buses: buses.csv
lines: lines.csv
demand: demand.csv
renewables: renewables.csv
reserveShare: 0.04
