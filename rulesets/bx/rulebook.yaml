# yaml-language-server: $schema=../../compiler/rulec/source/schema.json
format: 1
exchange: Nasdaq BX, Inc.
title: Options Rules
calendar: XNYS
notice: The wording below is a restatement, and is not the official rule text.

gaps:
  - to: 2015-06-11
    scopes: protection
    reason: >
      Order Price Protection is known only as SR-BX-2015-034 found it on 2015-06-12,
      and the filing that adopted it is not in this rulebook.
  - to: 2014-04-22
    scopes: trade_range
    reason: >
      the Acceptable Trade Range is known only as SR-BX-2014-022 found it on 2014-04-23,
      and the filing that adopted it is not in this rulebook.
  - to: 2014-07-21
    scopes: listing
    reason: >
      the listing rules are pieced together from the notice of SR-BX-2011-006, which concerns
      the BOX facility and prints no rule text, and from later filings.
  - from: 2014-08-22
    to: 2020-12-30
    scopes: listing
    reason: >
      filings that are not in this rulebook moved Chapter IV, Section 6 to Options 4, Section 5
      and changed it, on dates that are not known.
  - from: 2014-05-31
    to: 2021-07-01
    scopes: trade_range
    reason: >
      SR-BX-2014-022, operative on 2014-05-30, is the last filing on the Acceptable Trade Range
      in this rulebook, and the rule may have changed since.
  - from: 2015-07-13
    to: 2021-07-01
    scopes: protection
    reason: >
      SR-BX-2015-034, taken to be operative on 2015-07-12, is the last filing on Order Price Protection
      in this rulebook, and the rule may have changed since.
  - from: 2021-07-02
    reason: >
      this rulebook holds no filing operative after 2021-07-01, and the rules may have changed since.
