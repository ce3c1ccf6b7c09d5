"""An impact as one HTML page, which needs no other file."""

from collections.abc import Sequence
from importlib.resources import files

from rulec.data.impact import report
from rulec.data.impact.results import Impact
from rulec.data.remedies import Speller
from rulec.data.row_faults import RowFault
from rulec_runtime.errors import Diagnostic


def render_page(
    impact: Impact, notes: Sequence[Diagnostic], faults: Sequence[RowFault], spell: Speller
) -> str:
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["number"] = "{:,}".format
    template = environment.from_string((files("rulec.data.impact") / "page.html.j2").read_text("utf-8"))
    labels = report.shown_labels(impact)
    return template.render(
        impact=impact,
        title=impact.book.applied(impact.after.name).filing.title,
        exchange=impact.book.exchange,
        headline=report.headline(impact),
        moves=impact.total.moves(),
        labels=labels,
        largest=max((count.rows for _, count in labels), default=1),
        omission_remark=report.omission_remark(impact, spell),
        amounts=list(report.amount_tables(impact)),
        notes=notes,
        faults=faults,
        share=report.share,
        describe_moves=report.describe_moves,
        show_output=report.show_output,
    )
