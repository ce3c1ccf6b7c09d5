"""Warns of words that were garbled by a wrong encoding before they came into a rule file."""

from collections.abc import Iterator

from rulec.analysis.lint.acknowledgements import ProvisionWarning, filing_warning, warning
from rulec.document.garbling import CODE, described, garbled_in
from rulec.document.marked import Document
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.filing_model import Filing
from rulec.source.positions import Scalar, Span
from rulec.source.settings_model import Settings
from rulec.source.tree import Sequence, Tree
from rulec_runtime.errors import Diagnostic

_ADVICE = "type the right characters"


def in_provision(snapshot: Snapshot, provision: Provision) -> Iterator[ProvisionWarning]:
    """A warning for each value that is garbled, in its words or in its logic."""
    for tree in provision.content.trees.values():
        for scalar in _scalars(tree):
            for span, message in _findings(scalar.span):
                yield warning(snapshot, provision, span, CODE, message, _ADVICE)


def in_exhibit(snapshot: Snapshot, document: Document) -> Iterator[ProvisionWarning]:
    """If an exhibit prints garbled text, every place that it may come from. It prints more than its filing changes."""
    if any(garbled_in(run.text) for run in document.runs() if run.change == "keep"):
        for provision in snapshot.walk():
            yield from in_provision(snapshot, provision)


def in_front_matter(filing: Filing, settings: Settings) -> Iterator[Diagnostic]:
    """Warnings about what a filing's documents print that is no rule text."""
    if filing.purpose:
        for span, message in _findings(filing.purpose.span):
            yield filing_warning(span, CODE, message, _ADVICE)
    if stretches := garbled_in(filing.title):
        yield filing_warning(filing.span, CODE, f"in `title`, {described(stretches)}", _ADVICE)
    for key, words in {
        "exchange": settings.exchange,
        "title": settings.title,
        "notice": settings.notice,
    }.items():
        if stretches := garbled_in(words):
            yield Diagnostic(
                CODE, f"in `{key}` of rulebook.yaml, {described(stretches)}", "warning", help=_ADVICE
            )


def _findings(span: Span) -> Iterator[tuple[Span, str]]:
    if stretches := garbled_in(span.text):
        yield span.part(stretches[0].start, stretches[0].end), described(stretches)


def _scalars(tree: Tree) -> Iterator[Scalar]:
    if isinstance(tree, Scalar):
        yield tree
        return
    children = tree.items if isinstance(tree, Sequence) else [*tree.keys.values(), *tree.values.values()]
    for child in children:
        yield from _scalars(child)
