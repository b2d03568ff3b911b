# yaml-language-server: $schema=../scenario.schema.json
version: 1
description: >-
  Scarf's fleet, as in Section VIII of Borokhov's paper. Each day is one period: the first has demand 10, the second 40.

# In the paper every unit begins off and pays its start-up cost to run for one period. Here that cost is charged for the
# hour on, which comes to the same and keeps the days independent: a unit that ran yesterday pays it again today.
units:
  - { name: smokestack, count: 6, technology: smokestack, capacityMw: 16, costPerMwh: 3, noLoadCostPerHour: 53 }
  - { name: high_tech, count: 5, technology: high tech, capacityMw: 7, costPerMwh: 2, noLoadCostPerHour: 30 }
  - { name: med_tech, count: 5, technology: med tech, capacityMw: 6, minMw: 2, costPerMwh: 7 }

# For any other demand, set or sweep the setting demandMw.
demand: [10, 40]

settings:
  periods: 1
  gap: 0
