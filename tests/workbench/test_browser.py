"""The pages in headless Chromium."""

import pytest
from playwright.sync_api import expect

from rulec.source.folder import bundled

PAGES = [
    "/",
    "/rules",
    "/rules?cite=Section+2(a)",
    "/rules?q=fee",
    "/filings/SR-EX-2024-002",
    "/compare",
    "/try",
    "/try?decision=execution_fee&decide=yes&in.capacity=market_maker&in.contracts=1&in.monthly_volume=1",
]


@pytest.fixture
def server(serve, example):
    return serve(example)


def test_a_save_updates_the_page_and_keeps_the_readers_place(page, server, edit):
    page.set_viewport_size({"width": 1300, "height": 400})
    page.goto(server.url + "/rules?at=SR-EX-2024-002")
    notes = page.locator("details.notes", has_text="discount")
    notes.locator("summary").click()
    scrolled = page.evaluate("scrollY")
    edit("SR-EX-2024-002-A1", "12.5%", "17.5%")
    expect(page.locator("#text")).to_contain_text("A Market Maker pays 17.5% less")
    expect(notes.get_by_text("discount is 17.5%")).to_be_visible()
    expect(notes.locator("summary")).to_be_focused()
    assert page.evaluate("scrollY") == scrolled > 0


def test_after_saves_that_reshape_the_page_it_is_as_if_freshly_loaded(page, server, edit, example):
    page.goto(server.url + "/rules?at=SR-EX-2024-002")
    edit("baseline", "      Section 2:", "      Section 1A: A new section.\n      Section 2:")
    expect(page.locator("#text")).to_contain_text("A new section.")
    (example / "filings" / "SR-EX-2024-002-A1.yaml").unlink()
    (example / "filings" / "SR-EX-2024-001.yaml").unlink()
    expect(page.locator("#text")).to_contain_text("pays 10% less")
    expect(page.locator("#text")).to_contain_text("(500)")
    mended = page.evaluate("document.querySelector('main').innerText")
    page.reload()
    assert page.evaluate("document.querySelector('main').innerText") == mended


def test_a_broken_save_shows_its_errors_over_the_last_good_view(page, server, edit):
    page.goto(server.url + "/filings/SR-EX-2024-002")
    edit("SR-EX-2024-002-A1", "100% - discount", "100% - discont")
    faults = page.locator("#faults")
    expect(faults).to_contain_text("SR-EX-2024-002-A1.yaml, line 20")
    expect(faults.locator("pre")).to_contain_text("rate: standard_rate * (100% - discont) when")
    expect(faults.locator("mark")).to_have_text("discont")
    expect(faults).to_contain_text("Did you mean discount?")
    expect(page.locator(".sheet")).to_contain_text("A Market Maker pays 12.5% less")
    edit("SR-EX-2024-002-A1", "12.5%", "20%")
    edit("SR-EX-2024-002-A1", "discont", "discount")
    expect(page.locator(".sheet")).to_contain_text("A Market Maker pays 20% less")
    expect(faults).to_have_count(0)
    server.process.kill()
    expect(page.locator("#stopped")).to_be_visible()


def test_a_save_brings_its_warnings_and_then_the_proofs_findings(page, server, edit):
    page.goto(server.url + "/filings/SR-EX-2024-002")
    edit("SR-EX-2024-002-A1", "pays {{ discount }} less", "pays 15% less")
    expect(page.locator("#warnings")).to_contain_text("15%")
    edit("SR-EX-2024-002-A1", "when capacity is market_maker", "when capacity is not firm")
    expect(page.locator("#warnings .error").first).to_contain_text("capacity is customer")
    expect(page.locator(".running")).to_have_count(0)


def test_a_witness_arrives_and_opens_in_one_click(page, server):
    page.goto(server.url)
    page.get_by_role("link", name="SR-EX-2024-001").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    witness = page.locator(".witnesses > li").first
    fees = [witness.locator(mark).inner_text() for mark in ("del", "ins")]
    witness.get_by_role("link", name="Try this case").click()
    expect(page.locator("#result .changed :is(del, ins)")).to_have_text(fees)
    page.locator(".steps a", has_text="Section 2(c)").last.click()
    expect(page.locator("h1")).to_have_text("Options 7, Section 2(c)")


def test_a_save_decides_the_open_case_again_and_keeps_what_was_typed(page, server, edit):
    page.goto(server.url + PAGES[-1])
    page.get_by_label("contracts").fill("100")
    expect(page.get_by_text("The form has changed since this result")).to_be_visible()
    edit("SR-EX-2024-002-A1", "12.5%", "50%")
    expect(page.locator("#result .changed").last).to_contain_text("[$50.00] $25.00", use_inner_text=True)
    expect(page.get_by_label("contracts")).to_have_value("100")
    expect(page.get_by_text("The form has changed since this result")).to_be_hidden()


def test_lists_and_the_number_line(page, serve):
    url = serve(bundled("bx")).url
    page.goto(url + "/try?decision=weekly_delisting")
    page.get_by_label("underlying price").fill("$50")
    for number, (strike, interest) in enumerate([("49", "0"), ("50", "7"), ("51", "0")], 1):
        for label, text in (("strike", strike), ("call open interest", interest), ("put open interest", "0")):
            page.get_by_label(f"{label}, row {number}").fill(text)
        page.get_by_role("button", name="Add a row").click()
    page.keyboard.press("Enter")
    expect(page.locator(".number-line text")).to_have_text(["$49", "$51"])

    page.goto(url + "/try?decision=dollar_strikes&before=before:SR-BX-2011-006&after=SR-BX-2011-006")
    page.get_by_label("underlying price").fill("10")
    page.get_by_role("button", name="Decide").click()
    expect(page.locator(".number-line .added text")).to_have_text(["+$3", "+$17"])
    expect(page.locator(".number-line .removed text")).to_have_text(["[$2.50]", "[$17.50]"])


def test_by_keyboard_alone(page, server):
    page.goto(server.url + "/rules")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
    for key in ("Enter", "Tab", "ArrowDown", "Tab"):
        page.keyboard.press(key)
    page.keyboard.type("02012024")
    page.keyboard.press("Enter")
    expect(page.locator("#text")).to_contain_text("The rules on February 1, 2024")
    page.wait_for_load_state()
    page.keyboard.press("/")
    page.keyboard.type("500")
    page.keyboard.press("Enter")
    expect(page.locator(".hits h2")).to_have_text(["Options 7, Section 2(c)"])


def test_rule_text_and_typed_input_stay_text(page, server, edit, example):
    markup = "<img src=x onerror=alert(1)><b id=planted>"
    edit("baseline", "one invoice a month.", markup)
    edit("baseline", "heading: Execution Fees", f"heading: Fees {markup}")
    edit("baseline", "contracts: integer", f"contracts: {{type: integer, about: {markup}}}")
    edit("SR-EX-2024-002-A1", "title: Adopt", f"title: {markup}")
    edit("SR-EX-2024-002-A1", "A Market Maker pays", markup)
    quoted = '"><b id=planted>'
    typed = [
        f"/rules?q={quoted}",
        f"/rules?cite={quoted}",
        f"/filings/{quoted}",
        f"{PAGES[-1]}&in.routed={quoted}",
    ]
    for path in ("/", "/rules", "/filings/SR-EX-2024-002", "/try?decision=execution_fee", *typed):
        page.goto(server.url + path)
        assert page.locator("#planted, img").count() == 0, path
        assert "<b id=planted>" in page.locator("main").inner_text(), path
    edit("baseline", "min(contracts, cap)", markup)
    expect(page.locator("#faults pre")).to_contain_text(markup)
    assert page.locator("#planted, img").count() == 0


def test_every_page_fits_a_phone_labels_its_controls_and_prints_without_them(page, server):
    page.set_viewport_size({"width": 360, "height": 700})
    unlabelled = (
        "all => all.filter(one => one.type != 'hidden' && !one.labels.length && !one.ariaLabel).length"
    )
    for path in PAGES:
        page.emulate_media(media="screen")
        page.goto(server.url + path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
        assert page.eval_on_selector_all("input, select", unlabelled) == 0, path
        page.emulate_media(media="print")
        assert page.locator(":is(button, .button, .masthead nav):visible").count() == 0, path


def test_no_change_is_shown_by_colour_alone(page, server):
    for path in ("/filings/SR-EX-2024-001", PAGES[-1]):
        page.goto(server.url + path)
        deleted = page.locator("del").all_inner_texts()
        assert deleted and all(text.startswith("[") and text.endswith("]") for text in deleted)
        lines = page.eval_on_selector_all(
            "ins", "all => all.map(one => getComputedStyle(one).textDecorationLine)"
        )
        assert set(lines) == {"underline"}
