"""The page, used in a browser as a planner would."""

import re
import shutil
import subprocess

import openpyxl
import polars as pl
import pytest
from playwright.sync_api import expect

from flows.reports import overview
from flows.reports import page as report
from flows.reports.stored_calculation import Calculations
from flows.reports.urgency import NEEDS_ACTION, by_urgency, telling_utilisation
from flows.store.findings.read import trend
from tests.flows.reports.audits import (
    OWN_COLUMNS,
    audit_frame,
    axes,
    axes_with_own_columns,
    copy_of_run,
    stored_row,
)

HOSTILE = "</script><!--<img src=x onerror=alert(1)>\"'&amp;{{7*7}} {} $& #a=b&c%zz+\\"


def column(page, name):
    """The cells of one column in the table of axes."""
    return page.locator(f"#axes td[data-column={name}]")


def axis_links(page):
    return column(page, "axis_id").locator("a")


def expect_found(page, count, total):
    expect(page.locator("#found")).to_have_text(re.compile(f"^{count:,} (of|von) {total:,}$"))


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def open_sheet(page, axis_id):
    page.evaluate("name => location.hash = new URLSearchParams({axis: name})", axis_id)
    expect(page.locator("#sheet h1")).to_have_text(axis_id)
    return page.locator("#sheet")


@pytest.fixture(scope="module")
def results(plant_run):
    return by_urgency(plant_run).collect()


@pytest.fixture(scope="module")
def unusual(tmp_path_factory):
    """Own columns of every type, hostile text, bad keys, odd bores and a name that fits many."""
    named = axes(*["sound"] * 6).with_columns(
        axis_id=pl.Series(["warned", "several", "twin", "twin", None, None]),
        coupling=pl.Series(["AKD 60 - Ø24 - Ø24", *["ROTEX GS 19"] * 5]),
    )
    text = pl.lit(HOSTILE)
    hostile = axes("weak", "sound", "invalid").with_columns(
        plant=text,
        plant_area=text,
        machine=text,
        axis_id=text + pl.col("axis_id"),
        coupling=pl.when(axis_id="sound").then(text).otherwise("coupling"),
        application=pl.when(axis_id="invalid").then(text).otherwise("application"),
        **{HOSTILE: text, "__proto__": pl.lit("x" * 500)},
    )
    frame = pl.concat([hostile, axes_with_own_columns(), named], how="diagonal")
    return audit_frame(frame, tmp_path_factory.mktemp("unusual"), reports="html")


def test_filter_to_the_failures_open_an_axis_and_find_its_numbers(visit, plant_run, results):
    page, failures = visit(plant_run), results.filter(verdict="fail")
    expect(page.locator("#overview h1")).to_have_text(
        f"{failures.height} of {results.height:,} axes fail"
    )
    page.locator(".counts a.fail").click()
    expect_found(page, failures.height, results.height)
    expect(page.locator("#axes")).to_be_in_viewport()
    expect(axis_links(page)).to_have_text(failures["axis_id"].head(25).to_list())

    page.locator(".counts a", has_text="maker's margin").click()
    failures = failures.filter(failure_risk="margin")
    chosen = failures.drop_nulls("motor_model").filter(governing_check="peak_torque").head(1)
    axis = chosen.row(0, named=True)
    column(page, "axis_id").get_by_role("link", name=axis["axis_id"], exact=True).click()
    sheet = page.locator("#sheet")
    expect(sheet.locator("h1")).to_have_text(axis["axis_id"])

    def of_axis(table):
        return plant_run.scan(table).filter(axis_index=axis["axis_index"]).collect()

    for text in (axis["reason"], axis["action"], axis["motor_model"], plant_run.catalog.digest):
        expect(sheet).to_contain_text(text)
    peak = of_axis("checks").filter(check_name="peak_torque")
    bar = sheet.locator("[data-slot=checks] tr", has_text="Peak torque")
    expect(bar).to_contain_text("Fail")
    expect(bar).to_contain_text(f"{100 * peak['utilisation_strict'].item():.1f} %")
    lines = "\n".join(Calculations(plant_run, chosen, "en").as_given["text"]).splitlines()
    assert sheet.locator(".step p").all_text_contents()[: len(lines)] == lines
    options = of_axis("recommendations").sort("rank")
    expect(sheet.locator("[data-slot=options] strong")).to_have_text(
        options["order_code"].to_list()
    )
    expect(sheet.locator("[data-slot=options] tr").first).to_contain_text(
        f"{options['screw_torque_nm'][0]:g} Nm"
    )
    cited = plant_run.catalog.sources.filter(source=axis["part_source"].split(";")[0])
    expect(sheet.locator("[data-slot=sources]")).to_contain_text(cited["title"].item())

    printed = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", printed)) in (1, 2)

    page.go_back()
    expect_found(page, failures.height, results.height)
    expect(page.locator("#axes a:focus")).to_have_text(axis["axis_id"])
    expect(page.locator("#axes a:focus")).to_be_in_viewport()


def test_a_click_on_a_picture_finds_the_axes_that_it_counts(visit, plant_run, results):
    page = visit(plant_run)
    figure = pl.when(verdict="pass").then("utilisation").otherwise("typical_utilisation")
    in_band = figure.round(9).is_between(0.9, 1, closed="right")
    open_grip = plant_run.scan("checks").filter(pl.col("status") != "pass", check_name="hub_grip")
    machine = page.locator("#machines tbody a").first.inner_text()
    _, name, *_ = overview.missing_values(plant_run).filter(settle_in="list").row(0)
    lacks_it = pl.col("unknowns").str.split(", ").list.contains(name)
    pictures = {
        "#spread a[data-label='90–100 %']": results.filter(in_band),
        "#open-checks tr:has-text('Hub grip')": open_grip.collect(),
        "#plants tr:has-text('North')": results.filter(plant="Made-up North"),
        "#machines tbody tr >> nth=0": results.filter(machine=machine),
        f"#missing tr:has(a[href='#unknown={name}'])": results.filter(lacks_it, verdict="review"),
    }
    for selector, counted_axes in pictures.items():
        counted = page.locator(selector).locator("text, td:last-child")
        expect(counted).to_have_text(f"{counted_axes.height:,}")
        page.locator(selector).dispatch_event("click")
        expect_found(page, counted_axes.height, results.height)
        page.locator("#filters a").last.dispatch_event("click")
    expect_found(page, results.height, results.height)


def test_search_sort_and_page_by_keyboard_at_a_tablets_width(visit, plant_run, results):
    page = visit(plant_run, width=768)
    assert not overflows(page)
    for key in ("Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    page.keyboard.insert_text("1rg0 north")
    own = results.filter(pl.col("motor_model").str.contains("1RG0"), plant="Made-up North")
    expect_found(page, own.height, results.height)

    header = page.locator("th[data-column=utilisation]")
    figures = telling_utilisation(plant_run).join(own.lazy(), on="axis_index", how="semi")
    highest = figures.collect()["utilisation"].drop_nulls().sort(descending=True)
    shown = [f"{100 * share:.1f} %" for share in highest]
    assert len(shown) >= 50
    header.locator("button").press("Enter")
    expect(column(page, "utilisation")).to_contain_text(shown[:25])
    page.locator("#next").press("Enter")
    page.reload()
    expect(column(page, "utilisation")).to_contain_text(shown[25:50])
    header.locator("button").press("Enter")
    expect(header).to_have_attribute("aria-sort", "ascending")
    expect(column(page, "utilisation")).to_contain_text(shown[::-1][:25])

    page.locator("input[name=search]").fill("no such thing")
    expect(page.get_by_text("No axis matches.")).to_be_visible()


def test_each_block_of_sheets_belongs_to_its_axes(visit, plant_run, results):
    page = visit(plant_run)
    for axis in (
        results.drop_nulls(["part_id", "motor_model"]).sort("part_id").gather_every(700).to_dicts()
    ):
        open_sheet(page, axis["axis_id"])
        expect(page.locator("[data-slot=calculation]")).to_contain_text(axis["part_id"])
        expect(page.locator("[data-slot=inputs]")).to_contain_text(axis["motor_model"])


def test_without_javascript_counts_and_first_actions_still_show(browser, mill):
    page = browser.new_context(offline=True, java_script_enabled=False).new_page()
    page.goto((mill.path / "report.html").as_uri())
    expect(page.get_by_text("Diese Ansicht zeigt nur die Übersicht.")).to_be_visible()
    expect(page.locator(".counts .fail strong")).to_have_text(str(mill.manifest["counts"]["fail"]))
    first = by_urgency(mill, 6).collect()["action"].to_list()
    expect(page.locator("#actions .action")).to_have_text(first)
    expect(page.locator("#axes")).to_be_hidden()


def test_filters_add_up_survive_a_reload_and_find_a_tag_however_it_is_written(visit, mill):
    page, rows = visit(mill), mill.scan("results").collect()
    reviews = rows.filter(verdict="review")
    area = reviews["plant_area"].drop_nulls()[0]
    page.locator(".counts a.review").dispatch_event("click")
    page.locator("#areas a", has_text=area).dispatch_event("click")
    page.reload()
    expect_found(page, reviews.filter(plant_area=area).height, rows.height)
    expect(page.locator("select[name=area]")).to_have_value(area)
    expect(page.locator("select[name=verdict]")).to_have_value("review")

    page.locator("select[name=area]").select_option(label="(ohne Namen)")
    page.locator("select[name=verdict]").select_option("fail")
    page.locator("select[name=plant]").select_option("Süd")
    expect(page.locator(".chip")).to_have_count(3)
    expect_found(page, rows.filter(plant="Süd", verdict="fail").height, rows.height)
    for label in ("Urteil", "Werk"):
        page.locator(".chip", has_text=label).dispatch_event("click")
    page.locator("select[name=area]").select_option(index=0)
    page.locator("input[name=search]").fill("F211")
    expect(axis_links(page)).to_have_text(["F-211"])
    expect(column(page, "axis_id")).to_contain_text(
        rows.filter(axis_id="F-211")["machine_text"].item()
    )


def test_a_review_shows_its_typical_utilisation_and_how_that_was_worked_out(visit, mill):
    reviews = mill.scan("results").filter(typical_verdict="pass").collect()
    axis = reviews.sort("utilisation").row(-1, named=True)
    assert axis["typical_utilisation"] <= 1 < axis["utilisation"]
    figure = f"{100 * axis['typical_utilisation']:.1f} %".replace(".", ",")
    page = visit(mill, f"#search={axis['axis_id']}")
    expect(column(page, "utilisation").first).to_have_text(f"≈ {figure}")
    sheet = open_sheet(page, axis["axis_id"])
    expect(sheet.locator("[data-slot=typical_calculation]")).to_contain_text("30* °C")
    expect(sheet.locator("[data-slot=typical_calculation]")).to_contain_text("% Auslastung")
    expect(sheet.locator("[data-slot=calculation] .key")).to_contain_text(
        "Bei dieser Achse offen: "
    )
    expect(sheet.locator("[data-slot=inputs] div", has_text="Antriebswelle")).to_contain_text("mm*")


def test_the_order_list_is_that_of_the_workbook(visit, mill):
    book = openpyxl.load_workbook(mill.path / "report.xlsx", read_only=True)
    _, *lines = book["Bestellliste"].values
    book.close()
    assert any("ATEX" in line[0] for line in lines)
    rows = visit(mill).locator("#orders tbody tr")
    expect(rows.locator("strong")).to_have_text([line[0] for line in lines])
    for position, in_workbook in ((1, 2), (3, 1), (4, 4)):
        cells = rows.locator(f"td:nth-child({position})")
        expect(cells).to_have_text([str(line[in_workbook]) for line in lines])


_WHAT_IS_PRINTED = """() => ({
    axes: [...document.querySelectorAll("#axes td a")].map((link) => link.textContent),
    filters: document.querySelector("#filters").innerText,
    cut: document.querySelector("#printed-first").checkVisibility(),
    later: [...document.querySelectorAll(".later, .reading tr")].map((tr) => tr.checkVisibility()),
})"""


def printed(page):
    """What the page holds at the moment that the browser prints it, at the width of the paper."""
    page.set_viewport_size({"width": 670, "height": 800})
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    seen = page.evaluate(_WHAT_IS_PRINTED)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    page.emulate_media(media="null")
    return seen


def test_printing_gives_every_row_that_was_found_and_all_that_is_folded_away(visit, mill):
    to_do = by_urgency(mill).filter(NEEDS_ACTION).collect()["axis_id"].to_list()
    assert len(to_do) > 25
    page = visit(mill, "#verdict=open&page=2")
    paper = printed(page)
    assert (paper["axes"], paper["cut"]) == (to_do, False)
    assert paper["filters"].strip() == "Urteil: Mit Maßnahme"
    assert set(paper["later"]) == {True}
    expect(axis_links(page)).to_have_text(to_do[25:])


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Reading a PDF needs pdftotext on PATH.")
def test_each_printed_page_of_the_table_has_its_header(visit, mill):
    pdf = visit(mill).pdf(prefer_css_page_size=True)
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    pages = text.stdout.decode().split("\f")
    for axis_id in mill.scan("results").collect()["axis_id"]:
        assert any(axis_id in page for page in pages)
    assert sum("Begründung und" in page for page in pages) > 2


def test_a_table_too_long_to_print_says_so(visit, plant_run, results):
    page = visit(plant_run)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    said = page.locator("#printed-first:not([hidden])").text_content()
    assert f"first 1,000 of these {results.height:,} axes" in said
    assert page.locator("#axes tbody tr").count() == 1000


_WORDS_BROKEN_ACROSS_LINES = """(selector) =>
[...document.querySelectorAll(selector)].flatMap((cell) => {
    const text = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), broken = [];
    while (text.nextNode()) {
        for (const word of text.currentNode.data.matchAll(/\\p{L}+/gu)) {
            const range = new Range();
            range.setStart(text.currentNode, word.index);
            range.setEnd(text.currentNode, word.index + word[0].length);
            if (range.getClientRects().length > 1) broken.push(word[0]);
        }
    }
    return broken;
})"""


def test_the_first_action_is_on_the_first_screen_and_a_phone_breaks_no_word(visit, mill):
    page = visit(mill)
    expect(page.locator("#changes")).to_be_visible()
    expect(page.locator("#actions .action").first).to_be_in_viewport(ratio=1)

    page.set_viewport_size({"width": 390, "height": 800})
    assert not overflows(page)
    assert page.evaluate(_WORDS_BROKEN_ACROSS_LINES, "#open-checks, #orders, #axes table") == []
    open_sheet(page, "S-2")
    assert not overflows(page)
    assert page.evaluate(_WORDS_BROKEN_ACROSS_LINES, "#sheet section") == []


_ENGLISH = re.compile(
    r"\b(the|and|of|is|for|with|not|from|only|empty|true|false|yes|no|pages|used|rpm|belt)\b"
)


def test_the_german_page_has_no_english(visit, mill):
    page = visit(mill)
    expect(page.locator("html")).to_have_attribute("lang", "de")
    expect(page.locator("#changes")).to_contain_text("Riemen")
    texts = [page.locator("#overview").text_content()]
    rows = mill.scan("results").collect()
    for axis_id in rows.unique("part_source", keep="first", maintain_order=True)["axis_id"]:
        texts.append(open_sheet(page, axis_id).text_content())
    assert all(word in " ".join(texts) for word in ("Kugelgewindetrieb", "0,0005\xa0kg·m²"))

    # The list is English, and so are flags and the titles of the makers' documents.
    theirs = {"--with", *mill.catalog.sources["title"].drop_nulls()}
    theirs |= {header["header"] for r in mill.manifest["readings"] for header in r["headers"]}
    theirs |= set(rows["machine_text"].drop_nulls())
    known = re.compile("|".join(map(re.escape, sorted(theirs, key=len, reverse=True))))
    text = known.sub(" ", " ".join(texts))
    assert {text[max(0, m.start() - 30) : m.end() + 30] for m in _ENGLISH.finditer(text)} == set()


def test_users_text_stays_text(visit, unusual):
    page = visit(unusual)
    expect(page.locator("#input td.text").first).to_have_text(HOSTILE)
    page.locator("#machines a", has_text="onerror").click()
    expect(page.locator(".chip")).to_have_text([f"Plant: {HOSTILE}", f"Machine: {HOSTILE}"])
    expect(column(page, "plant_area")).to_have_text([HOSTILE] * 3)
    assert not overflows(page)

    for links in ("#actions li a", "#axes td a"):
        page.locator(links, has_text="onerror").first.click()
        expect(page.locator("#sheet h1")).to_have_text(f"{HOSTILE}weak")
        expect(page.locator("[data-slot=inputs] dt", has_text="onerror")).to_have_text(HOSTILE)
        expect(page.locator("[data-slot=inputs] dd").last).to_have_text("x" * 500)
        assert not overflows(page)
        page.go_back()
    expect(page.locator("img")).to_have_count(0)


def test_own_columns_of_any_name_and_type_reach_the_sheet(visit, unusual):
    names = {h["header"]: h["carried_as"] for h in unusual.manifest["readings"][0]["headers"]}
    page = visit(unusual, "#axis=sound")
    labels = page.locator("[data-slot=inputs] dt").all_text_contents()
    shown = dict(zip(labels, page.locator("[data-slot=inputs] dd").all_inner_texts(), strict=True))
    assert [name for name in OWN_COLUMNS if names[name] not in shown] == ["nothing"]
    assert shown["serial"] == "12345678901234567"


def test_a_link_survives_the_next_run_which_says_what_changed(visit, mill):
    page = visit(mill, "#plant=S%C3%BCd&machine=M+1&axis=S-1")
    expect(page.locator("#sheet header .badge")).to_contain_text("Nicht bestanden")
    expect(page.locator("#sheet")).to_contain_text("von <b>Schicht 2 bis 31.01.2999 (Stillstand)")
    page.locator("#back").click()
    expect(page.locator("#actions a", has_text="S-1")).to_have_count(0)
    expect(page.locator(".news", has_text="nicht behoben").locator("tr")).to_contain_text(["S-4"])
    (before, _), (now, accepted) = trend(mill)["open_findings", "accepted_findings"].rows()
    expect(page.locator("#trend text")).to_have_text([str(before), f"{now}+{accepted}"])
    expect(page.locator("#since")).to_contain_text("2 Achsen, davon 1 verschlechtert")
    change = stored_row(mill, "S-1", "changes")
    for words in (change["cause"], change["effect"], "S-1"):
        expect(page.locator("#changes tbody tr").first).to_contain_text(words)
    page.evaluate("location.hash = 'axis=S-4'")
    expect(page.locator("#not-found")).to_contain_text("nicht in dieser Seite")


def test_invalid_rows_with_no_key_or_the_same_key_each_have_their_sheet(visit, unusual):
    page = visit(unusual, "#verdict=invalid&plant=")
    lines = unusual.scan("results").filter(pl.col("plant").is_null(), verdict="invalid").collect()
    assert lines.height == 4
    for position, line in enumerate(lines["source_row"]):
        axis_links(page).nth(position).click()
        expect(page.locator("[data-slot=identity]")).to_contain_text(f"line {line}")
        expect(page.locator("#sheet section h2:visible")).to_have_text(["Axis data, as used"])
        page.go_back()


def test_a_warning_leads_to_its_axis_and_stands_on_the_sheet(visit, unusual):
    warning = unusual.scan("input_issues").filter(axis_id="warned").collect()["message"][0]
    page = visit(unusual)
    page.locator("#input tr", has_text=warning).get_by_role("link").first.click()
    expect(page.locator("[data-slot=problems]")).to_contain_text(warning)


def test_a_passing_bar_ends_before_the_limit_when_several_parts_fit(visit, unusual):
    page = visit(unusual, "#axis=several")
    shown_part = (
        unusual.scan("results").filter(axis_id="several").collect()["judged_part_id"].item()
    )
    expect(page.locator("[data-slot=finding]")).to_contain_text(shown_part)
    bar = page.locator("[data-slot=checks] tr", has_text="Speed")
    expect(bar).to_contain_text("Pass")
    expect(bar).not_to_contain_text("∞")
    filled = sum(piece.bounding_box()["width"] for piece in bar.locator(".gauge span").all())
    assert 0 < filled <= bar.locator(".gauge").bounding_box()["width"] / 2


def test_one_passing_axis_shows_no_empty_picture(visit, sound, tmp_path):
    report.write(run := copy_of_run(sound, tmp_path, language="en"))
    page = visit(run)
    expect(page.locator("#overview h1")).to_have_text("Every axis passes")
    expect(page.locator("#since")).to_contain_text("First audit")
    cards = page.locator(".beside h2, .cards h2, #orders h2")
    expect(cards).to_have_text(["How close to the limit?"])
    expect(page.locator("th[data-column=plant], th[data-column=machine]")).to_have_count(0)


def test_a_list_of_which_nothing_could_be_checked_says_so(tmp_path):
    run = audit_frame(axes("invalid"), tmp_path, reports="html")
    assert "every row is invalid\n" in (run.path / "report.html").read_text("utf-8")


def test_a_large_run_says_what_its_page_leaves_out(visit, german, tmp_path, monkeypatch):
    run = copy_of_run(german, tmp_path, language="en")
    *_, last_pass, _ = ordered = by_urgency(run).collect()["axis_id"].to_list()
    monkeypatch.setattr(report, "MAX_AXES", len(ordered) - 1)
    monkeypatch.setattr(report, "MAX_AXES_WITH_ALL_SHEETS", 2)
    report.write(run)
    page = visit(run)
    expect(page.locator("#axes")).to_contain_text(f"most urgent of {len(ordered)} axes")
    expect(axis_links(page)).to_have_text(ordered[:-1])
    expect(page.locator(".counts .pass strong")).to_have_text(str(run.manifest["counts"]["pass"]))

    expect(open_sheet(page, last_pass).locator("#no-sheet:visible")).to_contain_text("explain")
    expect(page.locator("#sheet header .badge")).to_contain_text("Pass")
    expect(open_sheet(page, "weak").locator("[data-slot=calculation]")).to_contain_text("T_KN")
    expect(page.locator("#no-sheet")).to_be_hidden()


def test_the_page_leads_from_the_split_to_the_axis(thin, visit):
    report.write(thin)
    page = visit(thin)
    expect(page.locator("#overview > .notice:visible")).to_have_text(overview.notices(thin, "en"))
    expect(page.locator(".counts a", has_text="overloaded")).to_be_in_viewport()
    expect(page.locator("#motors")).to_contain_text("At second hand")
    page.locator(".counts a", has_text="would fail").click()
    expect(axis_links(page)).to_have_text(["Knife"])
    expect(page.locator(".chip").last).to_contain_text("would fail with typical values")

    axis_links(page).click()
    axis = stored_row(thin, "Knife")
    for slot, words in {
        "verdict": "Review",
        "typical": axis["typical_reason"],
        "not_checked": "Misalignment",
        "options": stored_row(thin, "Knife", "recommendations")["differences"],
        "motor": axis["catalog_motor_id"],
    }.items():
        expect(page.locator(f"[data-slot={slot}]")).to_contain_text(words)
    expect(page.locator("#sheet")).to_contain_text(overview.ASSUMED_TYPICAL.en)
