"""The fictional fee schedule that `rulec init` offers."""

import pytest

from helpers.desk import flat
from helpers.workbench import in_process, said


@pytest.fixture
def schedule(desk, cli):
    assert cli("init", desk.folder, "--from", "schedule").exit_code == 0
    return desk


def test_it_is_sound_and_its_examples_pass(schedule):
    assert not schedule.findings()
    schedule.ok("test")


def test_its_exhibit_marks_a_fee_and_a_note_mark_apart(schedule):
    exhibit = schedule.exhibit("SR-QO-2025-001")
    assert "[$0.48]" in exhibit and "__$0.49__" in exhibit and "$0.42[¹]__²__" in exhibit


def test_the_workbench_shows_stages_withdrawals_and_lapses(schedule):
    schedule.ok("record", "SR-QO-2025-002", "--withdrawn", "2025-09-01")
    with in_process(schedule.folder) as client:
        timeline = flat(" ".join(said(client.page("/"), "//ol[@class='timeline']")))
        rules = client.page("/rules", at="2026-01-02", cite="Options 7, Section 6").text_content()
    assert "April 1, 2025" in timeline and "Withdrawn September 1, 2025" in timeline
    assert "this provision has lapsed" in rules


def test_diff_keeps_a_note_mark_apart_from_its_fee(schedule):
    said = schedule.ok("diff", "SR-QO-2025-001").said
    assert "$0.42¹" in said and "$0.421" not in said
