"""What the pages show, read from their HTML."""

import re
import shutil
from urllib.parse import parse_qsl, urlsplit

import pytest

import rulec
from helpers.books import inner
from helpers.workbench import said
from rulec.workbench.pages import rules_page

FEE = {"decision": "execution_fee", "decide": "yes", "in.capacity": "firm", "in.monthly_volume": "1"}


def test_home_lists_filings_with_status_and_dates(client):
    page = client.page("/")
    assert said(page, "//ol[@class='timeline']//h3") == [
        "SR-EX-2024-002, Amendment 1 Pending",
        "SR-EX-2024-001 Effective",
        "Baseline",
        "SR-EX-2024-002 Replaced",
    ]
    assert "Filed February 20, 2024 Operative March 1, 2024" in said(page, "//dl")


def test_every_link_leads_somewhere(client):
    pending, seen = ["/"], {"/"}
    while pending:
        address = pending.pop()
        reply = client.get(address)
        assert reply.status_code == 200, address
        if "/api/" not in address and reply.headers["content-type"].startswith("text/html"):
            page = client.page(address)
            ids = page.xpath("//@id")
            assert len(ids) == len(set(ids)), address
            for link in page.xpath("//@href | //@src"):
                target, _, anchor = link.partition("#")
                assert target.startswith("/") if target else anchor in ids, (address, link)
                if target and target not in seen and not re.search("format=(docx|pdf)", target):
                    seen.add(target)
                    pending.append(target)
    assert len(seen) > 40


def test_the_whole_bx_rulebook_at_every_filing(bx):
    book = rulec.Rulebook(bx.watch.current().save.book)
    for name in ("before:SR-BX-2011-006", "SR-BX-2014-038", "today"):
        page = bx.page("/rules", at=name)
        assert len(page.xpath("//article//section")) == len(list(inner(book.at(name)).snapshot.walk())) - 1
        printed = " ".join(book.at(name).show().split())
        for paragraph in said(page, "//section[@class='paragraph']/p"):
            assert paragraph[-40:] in printed


def test_references_are_linked_and_follow_a_move(client):
    page = client.page("/rules", at="SR-EX-2024-002", cite="Section 2(d)")
    (link,) = page.xpath("//section/p/a[not(@class)]")
    assert link.text == "(c)"
    assert "a Customer pays no fee" in said(client.page(link.get("href")), "//section/p")[0]


def test_a_reference_that_a_filter_alters_is_still_printed_rightly(client, edit):
    edit("baseline", '{{ cite("(b)") }}', '{{ cite("Section 1") | capitalize }}')
    assert (
        "an order that Section 1 does not exempt"
        in said(client.page("/rules", cite="Section 2(c)"), "//section/p")[0]
    )


def test_a_provision_is_followed_from_one_version_to_another(client):
    page = client.page("/rules", at="SR-EX-2024-002", cite="Options 7, Section 2(b)", **{"from": "today"})
    assert said(page, "//h1") == ["Options 7, Section 2(c)"]
    assert "In another version, this provision is Options 7, Section 2(b)." in said(page, "//p")
    page = client.page(
        "/rules", 404, at="today", cite="Options 7, Section 2(b)", **{"from": "SR-EX-2024-002"}
    )
    assert "Added Options 7, Section 2(b)" in said(page, "//ol[@class='history']//li/ul/li")


def test_a_provision_has_its_logic_readings_and_history(bx):
    page = bx.page("/rules", cite="Section 18(b)")
    logic = said(page, "//details[@open]//div[@class='sentence']")
    assert "bound is none when reference is missing." in logic
    assert "For rejected, this gives way to Chapter VI, Section 18 and Chapter VI, Section 18(a)." in logic
    assert said(page, "//p[@class='reading']")[0].startswith("With no contra-side price")
    assert said(page, "//ol[@class='history']/li/p")[-1] == "SR-BX-2015-034, July 12, 2015 (assumed)"


def test_a_gap_in_the_history_is_announced(bx):
    warnings = said(bx.page("/rules", at="date", at_date="2018-01-01"), "//li[@class='warning']")
    assert "The history is incomplete at 2018-01-01" in warnings[0]


def test_a_large_rulebook_is_shown_a_part_at_a_time(client, monkeypatch):
    monkeypatch.setattr(rules_page, "MOST_ON_A_PAGE", 4)
    page = client.page("/rules", cite="Options 7")
    assert said(page, "//p[@class='entry']") == ["Section 1 Billing", "Section 2 Execution Fees"]
    assert len(client.page("/rules", cite="Section 2").xpath("//article//section")) == 4


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("CUSTOMER routed", ["Options 7, Section 2(b)"]),
        ("“one invoice”", ["Options 7, Section 1"]),
        ('"invoice one"', []),
        ("section 2(c)", ["Options 7, Section 2(c)"]),
        ("charged", ["Options 7, Section 2(a)", "Options 7, Section 2(c)"]),
        ("$0.4025", ["Options 7, Section 2(a)"]),
        ("(.*[", []),
    ],
)
def test_search(client, query, found):
    assert said(client.page("/rules", q=query), "//ol[@class='hits']//h2") == found


def test_a_filing_shows_its_exhibit_figures_and_logic(client):
    page = client.page("/filings/SR-EX-2024-001")
    assert "750" in " ".join(said(page, "//div[@class='sheet']//ins"))
    assert said(page, "//section[@id='figures']//tr")[-1] == "cap [500] 750"
    page = client.page("/filings/SR-EX-2024-002")
    assert "is pending" in said(page, "//section[@id='warnings']//li")[0]
    new = "Where capacity is market maker, rate is standard rate times (100% minus discount)."
    assert new in said(page, "//section[@id='logic']//dd")


def test_a_filing_shows_its_own_warnings_and_counts_the_others(client, edit):
    edit("SR-EX-2024-002-A1", "pays {{ discount }} less", "pays 15% less")
    assert any(
        "15%" in warning
        for warning in said(client.page("/filings/SR-EX-2024-002"), "//section[@id='warnings']//li")
    )
    other = said(client.page("/filings/SR-EX-2024-001"), "//section[@id='warnings']")[0]
    assert "15%" not in other
    assert re.search(r"\d other finding", other)


def test_any_two_versions_are_compared_in_either_order(client):
    page = client.page("/compare", before="SR-EX-2024-002", after="2024-01-02")
    assert "A Market Maker pays" in " ".join(said(page, "//div[@class='sheet']//del"))
    assert "discount [12.5%] gone" in said(page, "//section[@id='figures']//tr")
    same = client.page("/compare", before="today", after="today")
    assert said(same, "//div[@class='sheet']") == ["No word differs between these versions."]


def test_house_templates_are_followed(client, example):
    before = client.get("/state").json()["revision"]
    (example / "templates").mkdir()
    (example / "templates" / "legend.j2").write_text("Our own legend.")
    (example / "templates" / "style.css").write_text(".rule-text { color: navy; }")
    assert client.get("/state").json()["revision"] != before
    assert "Our own legend." in said(client.page("/filings/SR-EX-2024-001"), "//p[@class='legend']")
    assert "navy" in client.get("/static/sheet.css").text
    (example / "templates" / "legend.j2").write_text("{{ nonsense }}")
    page = client.page("/filings/SR-EX-2024-001")
    assert "legend.j2, line 1" in said(page, "//section[@id='exhibit']//li")[0]
    assert said(page, "//section[@id='figures']//tr")[-1] == "cap [500] 750"


def test_a_decision_under_two_versions(client):
    page = client.page("/try", before="2024-01-02", after="today", **FEE, **{"in.contracts": "1,000"})
    assert said(page, "//table[@class='outputs']/tbody") == [
        "tier 1 1",
        "rate $0.50 $0.50",
        "fee changed [$250.00] $375.00",
    ]
    step = next(
        item
        for item in page.xpath("//div[@class='sides']/section[2]//li")
        if item.findtext("p/var") == "charged"
    )
    assert "last changed by" in step.text_content()
    assert said(client.page(step.find(".//a").get("href")), "//h1") == ["Options 7, Section 2(c)"]


def test_a_bad_entry_is_reported_at_its_field_and_kept(client):
    page = client.page("/try", **FEE, **{"in.contracts": "ten", "in.colour": "red"})
    assert page.xpath("//input[@aria-invalid]/@value") == ["ten"]
    assert "must be a whole number" in said(page, "//div[@id='about-contracts']")[0]
    assert "There is no input colour" in said(page, "//div[@id='result']")[0]
    assert page.xpath("//input[@name='in.colour']/@value") == ["red"]
    assert not page.xpath("//table[@class='outputs']")


def test_a_version_without_the_decision_gives_no_answer(bx):
    facts = {"in.share_price": "30", "in.average_daily_volume": "1000", "decide": "yes"}
    page = bx.page("/try", decision="strike_interval_tier", before="2015-01-01", after="today", **facts)
    assert said(page, "//table[@class='outputs']/tbody")[0] == "tier changed no answer 3"
    assert "No answer on January 1, 2015" in said(page, "//h3")


def test_an_example_of_each_decision_survives_the_form(bx):
    """The link gives the page, and the page's own form gives the same result again."""
    for link in bx.page("/try").xpath("//ul[@class='catalogue']//a/@href"):
        example = bx.page(link).xpath("//details[@id='examples']//a/@href")[-1]
        form = bx.page(example).get_element_by_id("case")
        sent = {name: text for name, text in form.form_values() if name.startswith("in.") and text}
        linked = {name: text for name, text in parse_qsl(urlsplit(example).query) if name.startswith("in.")}
        assert sent == linked
        assert bx.page("/try", decide="yes", **dict(form.form_values())).xpath(
            "//div[@id='result']/*[self::table or self::ul]"
        )


def test_a_folder_that_goes_away_and_comes_back(client, example, tmp_path):
    client.page("/")
    shutil.move(example, tmp_path / "moved")
    page = client.page("/rules")
    assert "There is no rulebook.yaml" in said(page, "//section[@id='faults']")[0]
    assert "one invoice a month" in page.text_content()
    shutil.move(tmp_path / "moved", example)
    assert not client.page("/rules").xpath("//section[@id='faults']")


def test_a_rulebook_with_no_filings(client, example):
    shutil.rmtree(example / "filings")
    for path in ("/", "/rules", "/compare", "/try"):
        assert not client.page(path).xpath("//li[@class='error']")
