# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
title: What the weekly intervals assume
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - amend: Chapter IV, Section 6, Supplementary Material .07
    assumes:
      weekly_strike_interval:
        The series is a weekly: within_weekly_reach and not expires_with_monthlies
