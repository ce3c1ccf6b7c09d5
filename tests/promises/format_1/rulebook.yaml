# Frozen. Every later release must open this rulebook, which uses every key of format 1. Never edit it.
format: 1
exchange: Frozen Exchange LLC
title: Frozen Rules
calendar: XNYS
closed: [2024-03-04]
notice: This rulebook is fictional.
gaps:
  - {from: 2024-01-10, to: 2024-01-20, scopes: [fees], reason: a filing is missing.}
