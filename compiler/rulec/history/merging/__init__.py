"""The one three-way merge. It makes a filing's changes to rules other than those that it was drafted against.

The three sides are the `base` that the drafter saw, `ours`, which the filing makes of it, and `theirs`, which
other filings have made of it.
"""
