# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
title: What the rules of 2020 assume, and what a memo calls things
baseline:
  date: 2020-12-31
  assumed: It follows the other baselines of this date.

changes:
  - amend: Options 4, Section 5(e)
    assumes:
      The five named funds are ETFs: product is etf when is_named_fund
    about:
      related_monthly_window: when a related monthly series may first take the weekly intervals
      dollar_delisting: which $1 strikes are delisted
      quarterly_delisting: which Quarterly Options Series are delisted
      open_expirations: the number of other weekly expirations that stay open
