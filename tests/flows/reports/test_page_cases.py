"""The page of unusual runs."""

import polars as pl
import pytest
from playwright.sync_api import expect

from flows.reports import page as report
from flows.store.findings.read import trend
from tests.flows.reports.audits import (
    INPUT,
    OWN_COLUMNS,
    audit,
    audit_frame,
    axes,
    axes_with_own_columns,
)
from tests.flows.reports.browser import column, expect_found, overflows

HOSTILE = "</script><!--<img src=x onerror=alert(1)>\"'&amp;{{7*7}} {} $& #a=b&c%zz+\\"


@pytest.fixture(scope="module")
def unusual(tmp_path_factory):
    """Own columns of every type, bores that the list contradicts, and a name that fits many."""
    named = axes("sound", "sound").with_columns(
        axis_id=pl.Series(["warned", "several"]),
        coupling=pl.Series(["AKD 60 - Ø24 - Ø24", "ROTEX GS 19"]),
    )
    frame = pl.concat([axes_with_own_columns(), named], how="diagonal")
    return audit_frame(frame, tmp_path_factory.mktemp("unusual"), reports="html")


def test_users_text_stays_text(visit, tmp_path):
    hostile = pl.lit(HOSTILE)
    frame = axes("weak", "sound", "invalid").with_columns(
        plant=hostile,
        machine=hostile,
        axis_id=hostile + pl.col("axis_id"),
        coupling=pl.when(axis_id="sound").then(hostile).otherwise("coupling"),
        application=pl.when(axis_id="invalid").then(hostile).otherwise("application"),
        **{HOSTILE: hostile, "__proto__": pl.lit("x" * 500)},
    )
    page = visit(audit_frame(frame, tmp_path, reports="html"))
    expect(column(page, "machine")).to_have_text([HOSTILE] * 3)
    expect(page.locator("#input td.text").first).to_have_text(HOSTILE)
    page.locator("#machines a").click()
    expect(page.locator(".chip")).to_have_text([f"Plant: {HOSTILE} ×", f"Machine: {HOSTILE} ×"])
    expect_found(page, 3, 3)
    assert not overflows(page)

    for links in ("#actions li a", "#axes td a"):
        page.locator(links).first.click()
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


def test_german(visit, tmp_path):
    run = audit(INPUT / "worked-examples.csv", tmp_path, "--lang", "de", reports="html")
    page = visit(run, "#axis=ktr-positioning")
    expect(page.locator("html")).to_have_attribute("lang", "de")
    expect(page.locator("#sheet header .badge")).to_contain_text("Bestanden")
    for text in ("Berechnungsblatt", "Kugelgewindetrieb", "0,0108 kg·m²", "262,4 Nm", "80,7 %"):
        expect(page.locator("#sheet")).to_contain_text(text)
    page.get_by_role("link", name="Alle Achsen").click()
    expect(page.locator("#found")).to_have_text("4 von 4")


def test_a_link_survives_the_next_run_which_says_what_changed(visit, tmp_path):
    before = axes("sound", "tight", "hot").with_columns(plant=pl.lit("Süd"), machine=pl.lit("M 1"))
    page = visit(audit_frame(before, tmp_path, reports="html"))
    expect(page.locator("#changes")).to_contain_text("First audit")
    sound, hot = (
        page.locator("#axes a", has_text=name).get_attribute("href") for name in ("sound", "hot")
    )

    after = before.head(2).reverse().with_columns(ambient_temp_c=pl.Series([20, 99]))
    (tmp_path / "accepted.csv").write_text(
        "plant,machine,axis_id,until,by,why\nSüd,M 1,sound,2999-01-31,<b>Shift 2,Next stop\n",
        "utf-8",
    )
    run = audit_frame(after, tmp_path, "--accepted", tmp_path / "accepted.csv", reports="html")
    page = visit(run, sound)
    expect(page.locator("#sheet h1")).to_have_text("sound")
    expect(page.locator("#sheet header .badge")).to_contain_text("Fail")
    expect(page.locator("#sheet")).to_contain_text("by <b>Shift 2 until 2999-01-31 (Next stop)")
    page.get_by_role("link", name="All axes").click()
    expect(page.locator("#actions a", has_text="sound")).to_have_count(0)
    expect(page.locator(".news", has_text="not mended").locator("tr")).to_contain_text(["hot"])
    points = trend(run)["open_findings", "accepted_findings"].rows()
    assert points[0][0] > 0 < points[1][1]
    expect(page.locator("#trend text")).to_have_text([str(points[0][0]), f"0+{points[1][1]}"])
    expect(page.locator("#changes h2")).to_contain_text("2 axes, of which 1 got worse")
    expect(page.locator("#changes tbody tr").first).to_contain_text("sound")
    expect(page.locator("#changes tbody tr").first).to_contain_text("20 → 99")
    expect(visit(run, hot).locator("#not-found")).to_contain_text("not in this page")


def test_invalid_rows_with_no_key_or_the_same_key_each_have_their_sheet(visit, tmp_path):
    frame = axes(*["sound"] * 4).with_columns(axis_id=pl.Series(["twin", "twin", None, None]))
    run = audit_frame(frame, tmp_path, reports="html")
    page = visit(run)
    expect(page.locator("#overview h1")).to_contain_text("every row is invalid")
    for position, line in enumerate(run.scan("results").collect()["source_row"]):
        column(page, "axis_id").get_by_role("link").nth(position).click()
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


def test_one_passing_axis_shows_no_empty_picture(visit, tmp_path):
    page = visit(audit_frame(axes("sound"), tmp_path, reports="html"))
    expect(page.locator("#overview h1")).to_have_text("Every axis passes")
    expect(page.locator(".cards h2")).to_have_text(["How close to the limit?"])
    expect(page.locator("th[data-column=plant], th[data-column=machine]")).to_have_count(0)


def test_above_the_limit_the_table_holds_the_worst_and_the_pictures_all(
    visit, tmp_path, monkeypatch
):
    monkeypatch.setattr(report, "MAX_AXES", 2)
    frame = axes("sound", "no-factor", "tight", "weak").with_columns(machine=pl.lit("Mill"))
    page = visit(audit_frame(frame, tmp_path, reports="html"))
    expect(page.locator("#axes .notice")).to_contain_text("the 2 most urgent of 4 axes")
    expect(column(page, "axis_id")).to_have_text(["weak", "no-factor"])
    expect(page.locator("#machines td:last-child")).to_have_text("4")
    expect(page.locator(".counts .pass strong")).to_have_text("2")
