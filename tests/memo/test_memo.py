"""What a memo says, and that it is true."""

import json
import re
from itertools import product

import docx
import pdfplumber
import pytest

import rulec

WAIVER = {
    "text": "A Customer pays {{ rate }} a contract, but nothing on an order of more than {{ waiver }} contracts.",
    "inputs": {"capacity": "one of customer, market_maker", "contracts": "integer, positive"},
    "parameters": {"rate": "$0.50", "waiver": 500},
    "rules": {"fee": "if capacity is customer and contracts > waiver then $0 else rate * contracts"},
    "decisions": {"bill": ["fee"], "unit": ["rate"]},
}


def table(rows, **keys):
    return {"when": {"Size": "size"}, "then": {"Fee": "fee"}, "rows": "\n".join(rows), **keys}


def tiers(*rows, **keys):
    return {
        "text": "{{ tiers }}",
        "inputs": {"size": "integer, positive"},
        "tables": {"tiers": table(rows, **keys)},
        "decisions": {"bill": ["fee"]},
    }


def decision(ok, flags):
    return json.loads(ok("diff", "SR-T-1", "--json", *flags).stdout)["decisions"][0]


def test_the_whole_set_is_stated(memo):
    said = memo(WAIVER, {"parameters": {"waiver": 750}})
    assert (
        "Where the capacity is customer and the number of contracts is more than 500 and at most 750,"
        " the fee rises; nothing else changes." in said
    )
    assert "but nothing on an order of more than ____ contracts.” | 500 | 750" in said
    assert "• the unit (Rule 1)" in said
    assert "only examples" not in said


def test_a_set_that_is_no_range_gets_only_examples(memo):
    rule = {**WAIVER, "inputs": {**WAIVER["inputs"], "shown": "integer, positive"}}
    said = memo(
        rule,
        {
            "rules": {
                "fee": f"if capacity is market_maker and shown > contracts then $0 else ({WAIVER['rules']['fee']})"
            }
        },
    )
    assert "Nothing changes unless the capacity is market maker" in said
    assert "only examples" in said
    assert "nothing else changes" not in said


def holds(limit, value):
    tests = {
        "in": lambda allowed: value in allowed,
        "<": lambda edge: value < edge,
        "<=": lambda edge: value <= edge,
        ">": lambda edge: value > edge,
        ">=": lambda edge: value >= edge,
    }
    if value is None:
        return limit["left_out"]
    return limit["given"] is not None and all(tests[test](edge) for test, edge in limit["given"].items())


@pytest.mark.parametrize(
    "fee",
    [
        "min($0.40 * size, $4)",
        "min($0.50 * size, $3)",
        "if size >= 4 and side is not buy then $0 else min($0.50 * size, $4)",
        "if floor is missing or floor < 3 then min($0.50 * size, $4) else $9",
        'if side is cross then refuse "no" else min($0.50 * size, $4) + (if size is 2 then $1 else $0)',
    ],
)
def test_the_stated_set_is_the_set_that_brute_force_finds(ok, filed, fee):
    inputs = {"side": "one of buy, sell, cross", "size": "integer, positive", "floor": "integer, optional"}
    rule = {"inputs": inputs, "rules": {"fee": "min($0.50 * size, $4)"}, "decisions": {"bill": ["fee"]}}
    flags = filed(rule, {"rules": {"fee": fee}})
    affected, book = decision(ok, flags)["affected"], rulec.load(flags[1])
    assert affected["whole"]

    def outcome(version, facts):
        try:
            return book.at(version).evaluate("bill", facts)["fee"]
        except rulec.RulecError:
            return None

    for values in product(("buy", "sell", "cross"), range(1, 14), (None, 2, 3)):
        facts = dict(zip(inputs, values, strict=True))
        old, new = outcome("before:SR-T-1", facts), outcome("SR-T-1", facts)
        moves = {
            direction
            for group in affected["groups"]
            if all(holds(limit, facts[limit["input"]]) for limit in group["where"])
            for direction in group["directions"]
        }
        if new is None:
            assert moves == {"there is no longer an answer"}
        else:
            assert moves == (set() if old == new else {"`fee` rises" if new > old else "`fee` falls"}), facts


@pytest.mark.parametrize("keys", [{}, {"marginal": "yes"}])
def test_each_changed_tier_has_an_example(ok, filed, keys):
    old = tiers("1 to 10 | $4", "11 to 20 | $3", "21 to 30 | $2", "31 or more | $1", **keys)
    new = table(["1 to 10 | $5", "11 to 20 | $3.50", "21 to 30 | $2", "31 or more | $1.50"], **keys)
    witnesses = decision(ok, filed(old, {"tables": {"tiers": new}}))["witnesses"]
    assert sorted(min((witness["inputs"]["size"] - 1) // 10, 3) for witness in witnesses) == [0, 1, 3]


def test_the_changed_cells_are_named_by_row_and_column(memo):
    new = table(["1 to 10 | $5", "11 to 20 | $3", "21 or more | $1"])
    said = memo(tiers("1 to 10 | $4", "11 or more | $3"), {"tables": {"tiers": new}})
    assert "| Rule 1 | 1 to 10: Fee | $4 | $5 |" in said
    assert "| Rule 1 | Size | 11 or more | 11 to 20 |" in said
    assert "| Rule 1 | A row | (new) | 21 or more; $1 |" in said


DATED = {
    "inputs": {"listed": "date", "expires_on": "date", "price": "money"},
    "rules": {"long": "expires_on - listed > 30 days and price > $10"},
    "decisions": {"term": ["long"]},
    "assumes": {
        "A series is listed on a business day before it expires": "is_business_day(listed) and listed < expires_on"
    },
    "examples": [
        {
            "decision": "term",
            "given": {"listed": "2020-03-02", "expires_on": "2020-04-17", "price": "$42"},
            "expect": {"long": "yes"},
        }
    ],
}


def test_a_witness_is_an_example_brought_to_the_operative_date(ok, filed):
    (witness,) = decision(
        ok, filed(DATED, {"rules": {"long": "expires_on - listed > 60 days and price > $10"}})
    )["witnesses"]
    assert witness["inputs"] == {"listed": "2031-03-03", "expires_on": "2031-04-18", "price": "42.00"}


def test_a_change_only_on_facts_that_cannot_happen_says_so(ok, filed):
    flags = filed(
        DATED, {"rules": {"long": "expires_on < listed or expires_on - listed > 30 days and price > $10"}}
    )
    found = decision(ok, flags)
    assert found["verdict"] == "changed"
    assert found["witnesses"][0]["breaks"] == list(DATED["assumes"])
    for command in ("diff", "memo"):
        assert "cannot happen" in " ".join(ok(command, "SR-T-1", *flags).stdout.split())


def test_the_purpose_prints_from_both_versions(memo):
    purpose = (
        "From {{ before.rate }} to <b>{{ after.fees.rate }}</b> under {{ cite('Rule 1') }}, or"
        " {{ after.decide('bill', capacity='customer', contracts=10).fee }} for ten."
    )
    said = memo(WAIVER, {"parameters": {"rate": "$0.55"}}, purpose=purpose)
    assert "From $0.50 to $0.55 under Rule 1, or $5.50 for ten." in said


@pytest.mark.parametrize(
    ("purpose", "finding"),
    [
        ("It is {{ rate }}.", "write `before.rate` or `after.rate`"),
        ("It is {{ after.rat }}.", "did you mean `rate`?"),
        ("It is {{ after }}.", "this names no figure"),
        ("It is {{ decide('unit').rate }}.", "write `before.decide` or `after.decide`"),
        ("It is {{ after.decide('bill').fee }}.", "this worked example cannot be decided"),
        ("See {{ cite('Rule 9') }}.", "Rule 9"),
        ("It becomes $0.65.", "`$0.65` is typed into the purpose"),
        ("Orders above 500 contracts are free.", "`500` is typed into the purpose"),
        (
            "An order of 10 contracts pays {{ after.decide('bill', capacity='customer', contracts=10).fee }}.",
            None,
        ),
    ],
)
def test_check_reads_the_purpose(cli, filed, purpose, finding):
    result = cli("check", "--quick", *filed(WAIVER, {"parameters": {"rate": "$0.55"}}, purpose=purpose))
    assert finding in result.stderr if finding else "0 errors, 0 warnings" in result.stdout


def test_a_name_in_two_changed_scopes_needs_its_scope(cli, filed):
    other = {"add": "Rule 2", "scope": "ports", "text": "{{ rate }}", "parameters": {"rate": "$9"}}
    changes = [{"amend": "Rule 1", "parameters": {"rate": "$0.55"}}, other]
    result = cli(
        "memo", "SR-T-1", *filed(WAIVER, changes=changes, purpose="{{ before.rate }} {{ after.rate }}")
    )
    assert result.exit_code == 1
    assert "write `after.fees.rate` or `after.ports.rate`" in result.stderr


def test_about_names_things_and_is_checked(cli, filed):
    about = {"fee": "the charge", "customer": "a Customer", "capacity": "the trader", "waver": "the size"}
    flags = filed(WAIVER, {"parameters": {"waiver": 750}, "about": about})
    assert "Where the trader is a Customer" in cli("memo", "SR-T-1", *flags).stdout
    assert "nothing named `waver`" in cli("check", "--quick", *flags).stderr


def test_data_gives_totals(memo, tmp_path):
    data = tmp_path / "orders.csv"
    data.write_text("capacity,contracts\ncustomer,600\ncustomer,800\nmarket_maker,10\n")
    said = memo(WAIVER, {"parameters": {"waiver": 750}}, flags=("--data", data))
    assert "Of the 3 rows compared in orders.csv, the filing changes the outcome of 1 (33.3%)" in said
    assert "| Total | $5.00 | $305.00 | $300.00 more |" in said


@pytest.mark.parametrize("suffix", [".docx", ".pdf", ".html", ".md"])
def test_every_format_follows_the_house(ok, filed, tmp_path, suffix):
    flags = filed(WAIVER, {"parameters": {"waiver": 750}}, title="Raise <the> [waiver]")
    (flags[1] / "templates").mkdir()
    (flags[1] / "templates" / "caption.j2").write_text("Office of Counsel")
    (flags[1] / "templates" / "legend.j2").write_text("Deletions are bracketed.")
    output = tmp_path / f"memo{suffix}"
    ok("memo", "SR-T-1", "-o", output, *flags)
    if suffix == ".docx":
        words = " ".join(paragraph.text for paragraph in docx.Document(output).paragraphs)
    elif suffix == ".pdf":
        with pdfplumber.open(output) as pdf:
            words = pdf.pages[0].extract_text()
    else:
        words = output.read_text(encoding="utf-8")
    assert "Office of Counsel" in words and "Who Is Affected" in words
    assert "bracketed" not in words


def test_the_reference_bbo_newly_accepts_some_orders(ok):
    result = ok("memo", "SR-BX-2015-034", "--format", "text")
    assert "Before the filing, the order is rejected" in result.stdout
    assert "After it, the order is not rejected" in result.stdout
    assert not re.search(r"[a-z]_[a-z]|`|solver|witness", result.stdout)
    assert "warning" not in result.stderr


PROMOTION = {
    **WAIVER,
    "provisions": {
        "(a)": {
            "text": "Through {{ last_day | long_date }} nobody pays.",
            "parameters": {"last_day": "2031-06-30"},
            "expires": "last_day",
            "notwithstanding": "Rule 1",
            "rules": {"fee": "$0"},
        }
    },
}


def test_a_rise_that_a_promotion_hides_at_first_is_a_change(ok, filed):
    flags = filed(PROMOTION, {"parameters": {"waiver": 750}})
    found = decision(ok, flags)
    assert found["verdict"] == "changed"
    assert [(period["from"], period["through"]) for period in found["periods"]] == [("2031-07-01", None)]
    assert "From July 1, 2031:\n\nWhere the capacity is customer" in ok("memo", "SR-T-1", *flags).stdout


def test_extending_a_promotion_is_a_change(memo):
    said = memo(PROMOTION, changes=[{"amend": "Rule 1(a)", "parameters": {"last_day": "2031-12-31"}}])
    assert "From July 1, 2031 through December 31, 2031:" in said
    assert "the fee falls" in said


@pytest.mark.parametrize("status", ["pending", "effective"])
def test_each_stage_is_compared(ok, filed, status):
    changes = [
        {"add": "Rule 1(a)", **PROMOTION["provisions"]["(a)"]},
        {"amend": "Rule 1", "operative": "2031-09-01", "parameters": {"waiver": 750}},
    ]
    periods = decision(ok, filed(WAIVER, changes=changes, status=status))["periods"]
    assert [
        (period["from"], period["through"], period["witnesses"][0]["directions"]) for period in periods
    ] == [
        ("2031-03-03", "2031-06-30", ["`fee` falls"]),
        ("2031-09-01", None, ["`fee` rises"]),
    ]


def test_nothing_is_said_of_an_output_that_only_one_version_has(memo):
    amendment = {
        "parameters": {"waiver": 750},
        "rules": {"surcharge": "$5"},
        "decisions": {"bill": ["fee", "surcharge"]},
    }
    said = memo(WAIVER, amendment)
    assert "nothing else changes as to the fee." in said
    assert "the surcharge is $5.00" in said


def test_a_break_even_is_found(memo):
    old = tiers("1 to 5 | $100", "6 to 20 | $80", "21 or more | $50", marginal="yes")
    said = memo(
        old,
        {"tables": {"tiers": table(["1 to 5 | $110", "6 to 20 | $80", "21 or more | $40"], marginal="yes")}},
    )
    assert re.search(
        "is (at most 24|less than 25), the Fee rises. Where the Size is (more than 25|at least 26), the Fee falls",
        said,
    )


def test_a_figure_that_is_typed_or_worked_out_is_listed(memo):
    rule = {
        **WAIVER,
        "text": "An application costs $1,000. A round lot costs {{ rate * 100 }} at {{ rate }} up to {{ waiver }}.",
    }
    said = memo(rule, {"text": rule["text"].replace("1,000", "2,000"), "parameters": {"rate": "$0.60"}})
    rows = re.findall(r"\| (\$[\d,.]+) \| (\$[\d,.]+) \|", said)
    assert rows == [("$0.50", "$0.60"), ("$1,000", "$2,000"), ("$50.00", "$60.00")]


def test_rows_that_the_filing_leaves_unanswered_are_told_apart(cli, filed, tmp_path):
    data = tmp_path / "orders.csv"
    data.write_text("capacity,contracts\ncustomer,1\nmarket_maker,10\nnobody,1\n")
    flags = filed(
        WAIVER, {"rules": {"fee": 'if capacity is customer then rate * contracts else refuse "no"'}}
    )
    result = cli("memo", "SR-T-1", "--data", data, *flags)
    assert (
        "leave out 2 that could not be compared. Of those, the filing takes the answer away from 1."
        in result.stdout
    )


def test_a_title_for_memos_breaks_no_seal(ok, filed):
    flags = filed(WAIVER, {"parameters": {"waiver": 750}})
    ok("record", "SR-T-1", "--filed", "2031-01-02", *flags)
    (flags[1] / "templates").mkdir()
    (flags[1] / "templates" / "memo.j2").write_text("PRIVILEGED")
    assert "PRIVILEGED" in ok("memo", "SR-T-1", *flags).stdout
    assert "0 errors" in ok("check", "--quick", *flags).stdout
