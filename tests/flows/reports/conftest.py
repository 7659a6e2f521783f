"""Runs that several tests of the reports share, and a real browser for those of the page."""

import shutil
from pathlib import Path

import polars as pl
import pytest
from playwright.sync_api import expect, sync_playwright

from flows.store.stored_run import stored_runs
from tests.flows.built_once import built_once
from tests.flows.reports.audits import INPUT, audit, audit_frame, axes

_NO_BACKGROUND_NETWORKING = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_PATIENCE_MS = 30_000
_SERVO_LIST = Path(__file__).parents[2] / "cases" / "plant" / "servo-list.csv"


def _latest(tmp_path_factory, name, build):
    return stored_runs(built_once(tmp_path_factory, name, build) / "output")[-1]


@pytest.fixture(scope="session")
def german(tmp_path_factory):
    """An axis for each kind of trouble, with a German workbook."""

    def build(folder):
        audit_frame(axes(), folder, "--lang", "de", reports="xlsx")

    return _latest(tmp_path_factory, "german", build)


@pytest.fixture(scope="session")
def mill(tmp_path_factory):
    """The example's motor list and some servo axes, in German, on their second night.

    S-1 has begun to fail, which is accepted. S-4 failed, and has left the list.
    """

    def build(folder):
        servos = axes("sound", "weak", "weak", "hot").with_columns(
            plant=pl.lit("Süd"),
            machine=pl.lit("M 1"),
            axis_id=pl.Series(["S-1", "S-2", "S-3", "S-4"]),
            explosive_atmosphere=pl.Series([None, None, True, None]),
        )
        options = (INPUT / "motor-list.csv", "--lang", "de")
        audit_frame(servos, folder, *options)
        servos[0, "ambient_temp_c"], servos[0, "application"] = 99, "belt"
        (accepted := folder / "accepted.csv").write_text(
            "plant,machine,axis_id,until,by,why\nSüd,M 1,S-1,2999-01-31,<b>Schicht 2,Stillstand\n",
            "utf-8",
        )
        audit_frame(servos.head(3), folder, *options, "--accepted", accepted, reports="html,xlsx")

    return _latest(tmp_path_factory, "mill", build)


@pytest.fixture(scope="session")
def sound(tmp_path_factory):
    """One axis that passes, in German, with no report."""
    return _latest(
        tmp_path_factory, "sound", lambda folder: audit_frame(axes("sound"), folder, "--lang", "de")
    )


@pytest.fixture(scope="session")
def thin(tmp_path_factory):
    """Only type codes and names. Both notices are put in afterwards, which spares two audits."""

    def build(folder):
        rows = _SERVO_LIST.read_text("utf-8") + "Mill 4,New,1FK7063-2AF71-1CH0,\n"
        (folder / "servos.csv").write_text(rows, "utf-8")
        audit(folder / "servos.csv", folder / "output")

    run = _latest(tmp_path_factory, "thin", build)
    run.manifest["rules_changed"] = "The rules have changed."
    run.audits[0].preferences["assume_typical"] = True
    return run


# Not for the whole session: Playwright keeps an event loop running, which other tests would meet.
@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    if not found:
        pytest.skip("The tests of report.html need chromium on PATH.")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=found, args=_NO_BACKGROUND_NETWORKING)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def tab(browser):
    """One tab for all tests, as a new one costs more than loading a page."""
    return browser.new_context(offline=True).new_page()


@pytest.fixture
def visit(tab):
    """Opens a run's page. Any error, dialog or request for something else fails the test."""
    addresses, trouble = [], []
    listeners = {
        "console": lambda message: trouble.append(message.text),
        "pageerror": lambda error: trouble.append(error),
        "dialog": lambda dialog: (trouble.append(dialog.message), dialog.dismiss()),
        "request": lambda asked: asked.url in addresses or trouble.append(asked.url),
    }

    def open_page(run, view="", width=1280):
        addresses.append((run.path / "report.html").as_uri())
        tab.goto("about:blank")
        tab.set_viewport_size({"width": width, "height": 800})
        tab.goto(addresses[-1] + view)
        tab.locator("#found:not(:empty), #sheet:not([hidden])").wait_for()
        return tab

    for event, listener in listeners.items():
        tab.on(event, listener)
    yield open_page
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert trouble == []
