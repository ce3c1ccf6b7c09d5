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
