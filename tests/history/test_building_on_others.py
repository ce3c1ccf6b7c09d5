"""A filing that builds on another, which then comes late, or ends."""

import pytest

from helpers.desk import RAISE, SLOW, effective

WITHDRAWN = "status: withdrawn; filed: 2025-03-03; operative: 2025-03-03; withdrawn: 2025-05-01"
ON_THE_FIRST = "; drafted_against: [2024-01-02, SR-L-1]"
ADD = "- {add: Rule 7(e), text: Test ports are free.}"
REWORD = "- {amend: Rule 7(e), text: Test ports are cheap.}"


@pytest.mark.parametrize("format", [1, 2])
def test_a_waiting_change_that_is_cancelled_never_takes_effect(desk, format):
    desk.book()
    desk.filing(
        "SR-L-1", f"{RAISE}\n{ADD}\n- {{amend: Rule 7(b), parameters: {{port_rate: $600}}}}", SLOW, format
    )
    back = "- {amend: Rule 7(a), parameters: {rate: $0.50}}\n- repeal: Rule 7(e)"
    desk.filing("SR-L-2", back, effective("2025-03-03") + ON_THE_FIRST)
    assert (desk.fee("2025-06-02"), desk.fee("2025-06-02", "port")) == (50, 600)
    assert "Test ports" not in desk.show()
    desk.edit("SR-L-2", "status: effective", "status: withdrawn\nwithdrawn: 2025-07-01")
    assert [desk.fee(day) for day in ("2025-06-30", "2025-07-01")] == [50, 60]


@pytest.mark.parametrize(
    ("head", "day", "severity"),
    [
        (WITHDRAWN, "2025-04-01", "warning"),
        (WITHDRAWN, "2025-06-02", "warning"),
        ("status: disapproved; filed: 2025-03-03; disapproved: 2025-05-01", "2025-06-02", "error"),
    ],
)
def test_a_provision_that_is_kept_or_brought_back_is_reported(desk, head, day, severity):
    desk.book()
    desk.filing("SR-L-1", ADD, head)
    desk.filing("SR-L-2", REWORD, effective(day) + ON_THE_FIRST)
    assert desk.finding("outlives-withdrawal")["severity"] == severity


def test_withdrawn_logic_that_lives_on_is_reported(desk):
    desk.book()
    desk.filing("SR-L-1", "- {amend: Rule 7(a), rules: {fee: rate * contracts * 2}}", WITHDRAWN)
    desk.filing(
        "SR-L-2", "- {amend: Rule 7(a), rules: {fee: rate * contracts * 2 + $1}}", effective("2025-04-01")
    )
    assert "rule fee of Rule 7(a)" in desk.finding("outlives-withdrawal")["message"]


def test_a_label_that_is_wanted_back_is_reported(desk):
    desk.book()
    desk.filing("SR-L-1", "- repeal: Rule 7(c)", WITHDRAWN)
    desk.filing("SR-L-2", "- {add: Rule 7(c), text: Test ports are free.}", effective("2025-04-01"))
    assert "labels under Rule 7" in desk.finding("outlives-withdrawal")["message"]
    assert "(c) Test ports are free" in desk.show() or "(d) Test ports are free" in desk.show()
    assert "Invoices are sent" in desk.show()


def test_a_refiling_that_only_repeats_the_figure_is_reported(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, WITHDRAWN)
    desk.filing("SR-L-2", RAISE, effective("2025-04-28"))
    assert "--refile SR-L-1" in desk.finding("lost-refiling")["help"]


def test_a_change_that_is_filed_again_keeps_its_own_date(desk):
    desk.book()
    desk.filing("SR-L-1", f"{RAISE}\n- {{repeal: Rule 7(c), operative: 2099-01-05}}", WITHDRAWN)
    desk.ok("new", "SR-L-2", "--refile", "SR-L-1")
    assert "operative: 2099-01-05" in desk.read("SR-L-2")
