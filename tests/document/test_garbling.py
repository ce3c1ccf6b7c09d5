"""Text that was read in the wrong code page."""

import pytest

from rulec.document.garbling import garbled_in


def misread(text, page):
    return "".join(bytes([byte]).decode(page, "ignore") or chr(byte) for byte in text.encode())


def mended(text):
    for stretch in reversed(garbled_in(text)):
        text = text[: stretch.start] + stretch.meant + text[stretch.end :]
    return text


@pytest.mark.parametrize("page", ["cp437", "cp850", "cp1252"])
@pytest.mark.parametrize(
    "text",
    ["“Member”", "Member’s", "§§ 5–7", "a — b…", "café", "SOCIÉTÉ", "½ of 5¢", "Rule\xa05", "≥ €5", "• x", "the Δ is", "“É”.", "\ufeffRule"],
)  # fmt: skip
def test_the_right_characters_are_found(text, page):
    assert mended(misread(text, page)) == text
    assert mended(misread(misread(text, page), page)) == text


def test_a_lost_last_byte_is_allowed_for():
    assert mended("â€œMemberâ€ in RuleÂ 5") == "“Member” in Rule 5"


@pytest.mark.parametrize(
    "text",
    [
        "“SOCIÉTÉ” GÉNÉRALE’s café…” à côté, CÔTE, bâtiment, «\xa0été\xa0»",
        "SÃO PAULO, “IRMÃ”, AÇÃO, Âmbito, “Ã”",
        "„Maß“ Öl, Ärger, “PÅ” 5 Å², „Ä“",
        "Γ, Δ and Θ; ΓΔΘ; σ² ± 2σ½; µ°; α·β; π½; Ελληνικό Χρηματιστήριο",
        "┌──┬──┐ ├─┤ ╔═╗ └┴┘ ┌┬┐",
        "Úžasný Łódź Þórður ¤£ 3×½",
    ],
)
def test_honest_text_is_left_alone(text):
    assert garbled_in(text) == []
