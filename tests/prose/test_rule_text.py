import pytest

from helpers.books import baseline, book_of, fault_of, section

PARAMETERS = {
    "cap": "1,150",
    "fee": "$0.4025",
    "price": "$20.00",
    "band": "12.5%",
    "term": "21 days",
    "day": "2021-07-01",
    "funds": ["SPY", "IVV", "QQQ"],
}


def printed(text):
    keys = {
        "inputs": {"size": "integer"},
        "rules": {"total": "fee * size", "double": "fee * 2"},
        "decisions": {"ask": ["total"]},
    }
    return book_of(section(text=text, parameters=PARAMETERS, **keys)).at().show().strip().splitlines()[-1]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("{{ cap }} {{ fee }} {{ price }} {{ band }} {{ term }}", "1,150 $0.4025 $20.00 12.5% 21 days"),
        ("{{ cap | words }}", "one thousand one hundred fifty"),
        ("{{ band | words | capitalize }}", "Twelve point five percent"),
        ("{{ term | words }} ({{ term | number }})", "twenty-one days (21)"),
        ("{{ price | words }}, or {{ price | short }}", "twenty dollars, or $20"),
        ("{{ term | number | words }} {{ 2 | ordinal }}", "twenty-one second"),
        ("{{ day | long_date }}", "July 1, 2021"),
        ("{{ funds }}; {{ funds | listed('or') }}", "SPY, IVV and QQQ; SPY, IVV or QQQ"),
        (
            "{{ double }} {{ (fee * 2) | round(2) }} {{ 2.5 | round }} {{ price * 1.1 }}",
            "$0.805 $0.81 3 $22.00",
        ),
        ('{{ decide("ask", size=cap).total }}', "$462.875"),
        ("{% for fund in funds %}{{ fund }}{% if not loop.last %}/{% endif %}{% endfor %}", "SPY/IVV/QQQ"),
        ("{% raw %}{{ “cap” }}{% endraw %}", "{{ “cap” }}"),
    ],
)
def test_figures_print_from_the_parameters(text, wanted):
    assert printed(text) == wanted


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("{{ fee + band }}", "mixed-units"),
        ("{% if fee > band %}x{% endif %}", "mixed-units"),
        ('{{ decide("ask", size=term).total }}', "mixed-units"),
        ("{{ cap / 3 }}", "template"),
        ("{{ size }}", "template"),
        ('{{ decide("ask").total }}', "missing-input"),
        ('{{ decide("ask", size=1).totl }}', "unknown-name"),
        ("{{ cite.__globals__ }}", "sandbox"),
        ("{{ funds.append }}", "sandbox"),
        ('{{ cap["value"] }}', "sandbox"),
        ('{{ cap | attr("value") }}', "unknown-name"),
        ("{{ 'x' * 999999999 }}", "template"),
        ("{{ cite }}", "template"),
        ("{{ none }}", "template"),
    ],
)
def test_what_cannot_be_printed_is_an_error(text, code):
    assert fault_of(lambda: printed(text)).code == code


@pytest.mark.parametrize(
    "block",
    [
        "|\n      One\n      two.\n\n      Three.",
        ">\n      One\n        two.\n\n      Three.",
        "One\n      two.\n\n      Three.",
    ],
)
def test_only_a_blank_line_divides_paragraphs(block):
    shown = book_of(baseline(f"  - add: Rule 1\n    text: {block}\n")).at().show()
    assert shown.strip().endswith("One two.\n\nThree.")
