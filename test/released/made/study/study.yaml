version: 1
scenarios:
  - ../town
pricing:
  - marginal
  - convex-hull
payment:
  - make-whole
seeds: 1
settings:
  days: 2
