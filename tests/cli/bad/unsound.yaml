format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - amend: Options 7, Section 2(a)
    tables:
      rates:
        when: {Monthly Volume: monthly_volume}
        then: {Tier: tier, Rate: standard_rate}
        rows: |
          less than 10,000              | 1 | $0.50
          more than 10,000 to 50,000    | 2 | $0.45
          50,000 or greater             | 3 | $0.4025
          more than 90 and less than 80 | 4 | $0.40
  - add: Options 7, Section 2(d)
    text: A large order pays nothing.
    notwithstanding: (a)
    rules:
      rate: $0 when contracts > cap
      per_contract: fee / contracts
      surcharge: $1 when routed
    claims:
      A Customer never pays: fee is $0 when capacity is customer
