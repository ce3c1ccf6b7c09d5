# yaml-language-server: $schema=../../../compiler/rulec/source/schema.json
format: 2
title: Telling the weeklies of a listed chain from its other series
baseline:
  date: 2010-11-15
  assumed: The days on which these texts took effect are not known. This is the earliest that a filing describes.

changes:
  - amend: Chapter IV, Section 6, Supplementary Material .07
    decisions:
      listed_series: [cycle_by_dates as cycle, listed_interval as interval, off_interval]
    rules:
      # Until 2015, monthly series expired on the Saturday after the third Friday.
      expires_with_monthlies: >
        expiration is in [business_day_on_or_before(third_friday(expiration)), third_friday(expiration) + 1 day]
      # The rule allows five Fridays, and passes over those on which other series expire.
      within_weekly_reach: expiration - listing_date is between 0 days and 8 weeks
      cycle_by_dates: >
        if expiration < listing_date then refuse "this series expires before its listing date"
        else if expires_with_monthlies then monthly
        else if is_quarterly_expiration(expiration) then "quarterly"
        else if within_weekly_reach then weekly
        else if expiration is business_day_on_or_before(end_of_quarter(expiration)) then "quarterly"
        else refuse "this series expires on no monthly or quarterly date, and too late to be a weekly"
      listed_interval: if cycle_by_dates is weekly then interval else none
      off_interval: cycle_by_dates is weekly and not on_interval
    assumes:
      weekly_strike_interval:
        The series is a weekly: within_weekly_reach and not expires_with_monthlies
    examples:
      - decision: listed_series
        given: {strike: $56.50, listing_date: 2014-07-24, expiration: 2014-08-01}
        expect: {cycle: weekly, interval: $5, off_interval: yes}
      - decision: listed_series
        about: The weekly intervals say nothing of a monthly series.
        given: {strike: $56.50, listing_date: 2014-07-24, expiration: 2014-08-16}
        expect: {cycle: monthly, interval: none, off_interval: no}
      - decision: listed_series
        given: {strike: $55, listing_date: 2014-07-24, expiration: 2014-12-31}
        expect: {cycle: quarterly}
