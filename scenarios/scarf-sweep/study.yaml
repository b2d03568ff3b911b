version: 1
title: Scarf's fleet under every pricing rule
description: >-
  One period at every demand from 1 to 161 MW, each cleared to a proven optimum. Producers follow the dispatch and get no
  side payment, so the figures show what each rule does by itself.

scenarios: [scarf]
pricing: [all]
payment: [none]
strategy: [follow]
settings:
  days: 1
sweep:
  demandMw: { from: 1, to: 161 }
