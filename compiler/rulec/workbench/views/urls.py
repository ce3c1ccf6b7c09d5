"""The addresses of the pages."""

from collections.abc import Mapping
from urllib.parse import urlencode


def url(path: str, more: Mapping[str, str] | None = None, /, **query: str | int | None) -> str:
    """An address. Empty values in `query` are left out, but those in `more` are kept."""
    given = {name: value for name, value in query.items() if value}
    return f"{path}?{urlencode({**given, **(more or {})}, safe=':,')}".removesuffix("?")
