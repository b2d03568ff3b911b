version: 1
title: Pricing rules and payments on the demo fleet
description: >-
  A week under every pricing rule, with make-whole payments, with lost-opportunity payments, and with the paper's hull
  amendment. Producers leave the dispatch whenever that pays.

scenarios: [demo]
pricing: [all]
payment: [make-whole, lost-opportunity, hull]
strategy: [rational]
baseline: [marginal, make-whole]
# The hull amendment cannot be built on zero-sum or pay-as-bid.
skipIncompatible: true
settings:
  days: 7
