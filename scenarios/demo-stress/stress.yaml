# Run it with: uplift stress demo-stress --out FOLDER
version: 1
description: Every attack by each of the demo fleet's owners, under two pricing rules and three payments, for a week.
scenario: demo

pricing: [marginal, convex-hull]
payment: [make-whole, lost-opportunity, capped-band]

settings:
  days: 7
  bandMw: 5
  gap: 0.02

trials: 12
confirmGap: 0.005
