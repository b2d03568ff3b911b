version: 1
title: Rising wind on the demo fleet
description: >-
  Wind from half to two and a half times today's, with each day's wind and demand drawn at random. Every design sees the
  same draws. Side payments cover the whole lost opportunity, as a lump sum, so everyone follows the dispatch.

scenarios: [demo]
pricing: [marginal, convex-hull, relaxed-online, average-incremental]
payment: [lost-opportunity]
strategy: [rational]
seeds: 5
settings:
  days: 3
  windNoise: 0.2
  demandNoise: 0.03
sweep:
  windScale: { from: 0.5, to: 2.5, step: 0.5 }
