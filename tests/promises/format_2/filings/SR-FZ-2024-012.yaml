format: 2
filing: SR-FZ-2024-012
title: A promotion, drafted before the filing that took effect first
status: effective
filed: 2024-02-20
operative: 2024-05-01
drafted_against: [2024-01-02]
prevails_over: [SR-FZ-2024-011]
changes:
  - amend: Section 1(d)
    parameters: {surcharge: $4}
  - add: Section 1(e)
    text: Through {{ last_day | long_date }}, no port is charged under {{ cite("(c)") }}.
    notwithstanding: (c)
    parameters: {last_day: 2024-06-28}
    expires: last_day
    rules: {port_fee: $0}
