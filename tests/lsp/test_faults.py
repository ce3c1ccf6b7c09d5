import shutil

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from helpers.editor import CAP, HEAD, Editor, covered

SOUND = CAP + "    parameters: {cap: 600}\n"
MISSPELLED = CAP + "    rules:\n      charged: min(contarcts, cap)\n"


def errors(faults):
    return [found for found in faults if found.severity == types.DiagnosticSeverity.Error]


def test_a_fault_in_a_file_that_was_never_saved_comes_and_goes(editor, draft):
    assert not errors(editor.faults(draft, SOUND))
    (fault,) = errors(editor.faults(draft, MISSPELLED))
    assert (fault.code, covered(MISSPELLED, fault.range)) == ("unknown-name", "contarcts")
    assert "did you mean `contracts`?" in fault.message
    assert not errors(editor.faults(draft, SOUND))
    assert not draft.exists()


@pytest.mark.parametrize(
    "words", ["“Curly” ’", "𝔸😀", "zero\u200bwidth so\xadft", "cafe\u0301", "a\u2028b\x0bc\xa0d"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_fault_is_marked_where_it_stands(editor, draft, words, line_end):
    text = ("\ufeff" + CAP + f"    text: {words} {{{{ capp }}}} {words}\n").replace("\n", line_end)
    (fault,) = errors(editor.faults(draft, text))
    assert covered(text, fault.range) == "capp"
    assert editor.fixes(draft, text) == {"Change to cap": text.replace("capp", "cap")}
    assert "cap = 750" in editor.hover(draft, text.replace("capp", "¦cap"))


def test_a_fault_after_a_byte_order_mark(editor, draft):
    text = "\ufeff" + SOUND.replace("format: 2", "format: two")
    assert [covered(text, found.range) for found in errors(editor.faults(draft, text))] == ["two"]


def test_an_edit_marks_another_file_and_closing_without_saving_clears_it(editor, example):
    baseline, pending = example / "filings/baseline.yaml", example / "filings/SR-EX-2024-002-A1.yaml"
    assert editor.faults(baseline) == []
    editor.put(baseline, baseline.read_text().replace("standard_rate", "usual"))
    editor.until(lambda: editor.codes(pending) == ["unknown-name"])
    editor.close(baseline)
    editor.until(lambda: editor.codes(pending) == [])


def test_a_file_says_when_another_stops_its_checks(editor, example, draft):
    broken = example / "filings/broken.yaml"
    broken.write_text("changes: [")
    (note,) = editor.faults(draft, MISSPELLED)
    assert note.code == "not-checked" and "broken.yaml" in note.message
    assert [found.code for found in editor.faults(draft, MISSPELLED + "\n")] == ["not-checked"]
    broken.unlink()
    editor.changed_on_disk(broken)
    editor.until(lambda: editor.codes(draft) == ["unknown-name"] and editor.codes(broken) == [])
    assert editor.registered[-1].registrations[0].method == types.WORKSPACE_DID_CHANGE_WATCHED_FILES


def test_a_folder_that_cannot_be_read_is_reported(editor, example, draft):
    (example / "filings/saved.yaml.txt").write_text("")
    assert [found.code for found in editor.faults(draft, SOUND)] == ["not-checked"]
    editor.until(lambda: editor.codes(example / "filings/saved.yaml.txt") == ["unreadable"])


def test_the_settings_are_checked_too(editor, example):
    settings = example / "rulebook.yaml"
    editor.faults(settings)
    assert [found.code for found in editor.faults(settings, settings.read_text() + "titel: x\n")] == [
        "unknown-key"
    ]


def test_two_rulebooks_are_kept_apart(editor, example, draft, tmp_path):
    other = shutil.copytree(example, tmp_path / "other")
    (other / "filings/SR-EX-2024-001.yaml").unlink()
    text = CAP + "    text: At most {{ ¦cap }}.\n"
    assert "cap = 750" in editor.hover(draft, text)
    assert "cap = 500" in editor.hover(other / "filings/draft.yaml", text)


def test_nothing_is_said_of_other_files(editor, example, draft, tmp_path):
    others = [
        tmp_path / "filings/a.yaml",
        example / "cases.yaml",
        example / "data/b.yaml",
        "untitled:Untitled-1",
    ]
    for other in others:
        assert editor.hover(other, "sta¦tus: [") is None
        assert editor.completions(other, "¦") == {}
    editor.faults(draft, SOUND)
    assert not any(map(editor.latest, others))


def test_the_editors_own_name_for_a_file_is_kept(editor, example, tmp_path):
    folder = shutil.copytree(example, tmp_path / "c:" / "Règles & fees")
    (tmp_path / "link").symlink_to(folder.parent)
    for spelled in ("c%3A", "link"):
        uri = f"{tmp_path.as_uri()}/{spelled}/R%c3%a8gles%20%26%20fees/filings/new.yaml"
        assert [found.code for found in errors(editor.faults(uri, MISSPELLED))] == ["unknown-name"]
        editor.close(uri)
        editor.until(lambda uri=uri: editor.codes(uri) == [])


SABOTAGE = """
from rulec.analysis.editing import EditSession
from rulec.lsp.answers import hover
from rulec.__main__ import start

def check_file(self, files, name):
    print("Content-Length: 99999\\r\\n\\r\\n", flush=True)
    raise ValueError

EditSession.check_file = check_file
hover.hover = lambda question: 1 / 0
start()
"""


def test_a_failure_is_told_and_neither_it_nor_stray_output_ends_the_server(draft, tmp_path):
    editor = Editor(tmp_path, ("-c", SABOTAGE, "lsp", "--stdio"))
    editor.faults(draft, SOUND)
    editor.faults(draft, MISSPELLED)
    assert any(found.code == "internal" for sent in editor.published for found in sent.diagnostics)
    with pytest.raises(JsonRpcException):
        editor.hover(draft, "¦" + SOUND)
    assert "amend" in editor.completions(draft, HEAD + "  - ¦")
    editor.quit()
