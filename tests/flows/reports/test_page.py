"""The example plant's page, used in a browser as a planner would."""

import re

import polars as pl
import pytest
from playwright.sync_api import expect

from flows.reports import overview
from flows.reports.stored_calculation import calculation_lines
from flows.reports.urgency import by_urgency
from tests.flows.reports.browser import column, expect_found, overflows


@pytest.fixture(scope="module")
def results(plant_run):
    return by_urgency(plant_run).collect()


def test_filter_to_the_failures_open_an_axis_and_find_its_numbers(visit, plant_run, results):
    page, failures = visit(plant_run), results.filter(verdict="fail")
    expect(page.locator("#overview h1")).to_have_text(
        f"{failures.height} of {results.height:,} axes fail"
    )
    page.locator(".counts a.fail").click()
    expect_found(page, failures.height, results.height)
    expect(page.locator("#axes")).to_be_in_viewport()
    expect(column(page, "axis_id")).to_have_text(failures["axis_id"].head(25).to_list())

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
    lines = calculation_lines(plant_run, chosen, "en")["line"].to_list()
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
    in_band = pl.col("utilisation").round(9).is_between(0.9, 1, closed="right")
    open_grip = plant_run.scan("checks").filter(pl.col("status") != "pass", check_name="hub_grip")
    machine = page.locator("#machines tbody a").first.inner_text()
    place, name, *_ = overview.missing_values(plant_run).filter(settle_in="list").row(0)
    label = overview.unknown_label(place, name, "en")
    lacks_it = pl.col("unknowns").str.split(", ").list.contains(name)
    pictures = {
        "#spread a[data-label='90–100 %']": results.filter(in_band),
        "#open-checks tr:has-text('Hub grip')": open_grip.collect(),
        "#plants tr:has-text('North')": results.filter(plant="Made-up North"),
        "#machines tbody tr >> nth=0": results.filter(machine=machine),
        f"#missing tr:has(a[href='#unknown={name}'])": results.filter(lacks_it, verdict="review"),
    }
    for selector, axes in pictures.items():
        counted = page.locator(selector).locator("text, td:last-child")
        expect(counted).to_have_text(f"{axes.height:,}")
        page.locator(selector).click()
        expect_found(page, axes.height, results.height)
    page.get_by_role("link", name=f"Value to find: {label}").click()
    expect_found(page, results.height, results.height)


def test_search_sort_and_page_by_keyboard_at_a_tablets_width(visit, plant_run, results):
    page = visit(plant_run, viewport={"width": 768, "height": 1024})
    assert not overflows(page)
    for key in ("Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    page.keyboard.type("1rg0 north")
    own = results.filter(pl.col("motor_model").str.contains("1RG0"), plant="Made-up North")
    expect_found(page, own.height, results.height)

    header = page.locator("th[data-column=utilisation]")
    highest = own.sort("utilisation", descending=True, nulls_last=True)["utilisation"]
    shown = [f"{100 * share:.1f} %" for share in highest.drop_nulls()]
    assert len(shown) >= 50
    header.get_by_role("button").press("Enter")
    expect(column(page, "utilisation")).to_have_text(shown[:25])
    page.get_by_role("button", name="Next").press("Enter")
    page.reload()
    expect(column(page, "utilisation")).to_have_text(shown[25:50])
    header.get_by_role("button").press("Enter")
    expect(header).to_have_attribute("aria-sort", "ascending")
    expect(column(page, "utilisation")).to_have_text(shown[::-1][:25])

    page.get_by_label("Search").fill("no such thing")
    expect(page.get_by_text("No axis matches.")).to_be_visible()


def test_each_block_of_sheets_belongs_to_its_axes(visit, plant_run, results):
    page = visit(plant_run)
    for axis in (
        results.drop_nulls(["part_id", "motor_model"]).sort("part_id").gather_every(400).to_dicts()
    ):
        page.evaluate("name => location.hash = new URLSearchParams({axis: name})", axis["axis_id"])
        expect(page.locator("#sheet h1")).to_have_text(axis["axis_id"])
        expect(page.locator("[data-slot=calculation]")).to_contain_text(axis["part_id"])
        expect(page.locator("[data-slot=inputs]")).to_contain_text(axis["motor_model"])


def test_without_javascript_counts_and_first_actions_still_show(visit, plant_run, results):
    page = visit(plant_run, java_script_enabled=False)
    expect(page.get_by_text("This view shows the overview only.")).to_be_visible()
    expect(page.locator(".counts .fail strong")).to_have_text(
        str(plant_run.manifest["counts"]["fail"])
    )
    expect(page.locator("#actions .action")).to_have_text(results["action"].head(6).to_list())
    expect(page.locator("#axes")).to_be_hidden()
