"""Values survive being typed into a decision's form."""

from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from rulec.workbench.pages import forms
from rulec_runtime.inputs import read_inputs
from rulec_runtime.types import Type
from rulec_runtime.values import to_json


def values_of(type):
    money = st.integers(-(10**9), 10**9).map(lambda cents: Decimal(cents) / 1000)
    if type.item:
        return st.lists(values_of(type.item), max_size=3)
    if type.fields:
        return st.fixed_dictionaries({name: values_of(field) for name, field in type.fields})
    simple = {
        "money": money,
        "percent": money,
        "integer": st.integers(-5000, 5000),
        "boolean": st.booleans(),
        "date": st.dates(date(1990, 1, 1), date(2090, 1, 1)),
        "text": st.text('ab1,;"[ ', min_size=1).map(lambda text: " ".join(text.split())).filter(bool),
    }
    return simple[type.kind] | st.none() if type.optional else simple[type.kind]


SIMPLE = st.sampled_from(["money", "percent", "integer", "boolean", "date", "text"]).map(Type)
TYPES = st.recursive(
    SIMPLE,
    lambda inner: (
        inner.map(lambda item: Type("list", item=item))
        | st.tuples(inner, SIMPLE).map(
            lambda pair: Type("record", fields=(("a", pair[0]), ("b", pair[1].or_none())))
        )
    ),
    max_leaves=3,
)


@given(TYPES.flatmap(lambda type: st.tuples(st.just(type), values_of(type))))
def test_any_witness_survives_the_form(typed):
    type, value = typed
    entries = forms.entries({"x": to_json(value, type)})
    assert read_inputs(forms.inputs(entries, [forms.FormField("x", type)]), {"x": type}) == {"x": value}
