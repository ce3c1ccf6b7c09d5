"""Reads what `check` reports, for tests."""


def checked_by_code(book, **options):
    """A rulebook's diagnostics by their codes. Of several with one code, the last is kept."""
    return {diagnostic.code: diagnostic for diagnostic in book.check(**options)}
