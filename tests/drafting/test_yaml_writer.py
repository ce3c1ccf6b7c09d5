"""The YAML that rulec writes reads back as it was given."""

import yaml
from hypothesis import given
from hypothesis import strategies as st

from rulec.drafting.files import yaml_writer
from rulec.source.positions import Report
from rulec.source.tree import plain
from rulec.source.yaml_tree import read_tree

TRAPS = [
    ".07",
    "6.10",
    "9:30",
    "0100",
    "ON",
    "Tier #1",
    "[1,000]",
    "1,000",
    "{{ x }}",
    "> 5",
    "a: b",
    "- a",
    "~",
]
SCALARS = st.sampled_from(TRAPS) | st.text("ab 1.:#'\"{}[],&*!|>%@-?\\“", min_size=1).map(str.strip).filter(
    bool
)


@given(SCALARS, st.integers(1, 40))
def test_any_scalar_is_read_back_as_typed(text, times):
    long = " ".join([text] * times)
    data = {"a": {text: long}, "given": {text: text}, "b": [text], "c": (text, text)}
    report = Report()
    tree = read_tree(yaml_writer.document(data, None).encode(), "a.yaml", report)
    assert not report.diagnostics
    assert plain(tree) == data | {"c": [text, text]}


def test_an_editor_reads_the_traps_as_text_too():
    assert yaml.safe_load(yaml_writer.document({"a": TRAPS}, None)) == {"a": TRAPS}
