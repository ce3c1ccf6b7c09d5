format: 1
filing: SR-EX-2025-001
status: draft
changes:
  - amend: Options 7, Section 2(c)
    text: The cap is {{ cap.__class__.__mro__ }}.
  - amend: Options 7, Section 2(b)
    text: See {% include "/etc/passwd" %}.
  - amend: Options 7, Section 2(a)
    text: It is {{ cap.value }}.
  - amend: Options 7, Section 1
    text: There are {{ range(10) }} of {{ fees.cap }}.
  - add: Options 7, Section 2(d)
    text: It is {{ cap | wrods }}.
  - add: Options 7, Section 2(e)
    text: It is {{ cap contracts.
  - add: Options 7, Section 2(f)
    text: It is {{ fee }}.
