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
