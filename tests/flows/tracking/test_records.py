import json

import pytest
from markdown_it import MarkdownIt

from flows.recheck import recheck
from flows.tracking.records import as_text
from tests.flows.cli.processes import until
from tests.flows.store.support import untold_failure
from tests.flows.tracking.support import MARKUP


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        "![a](b) [c](d) <mailto:e>",
        "*a* _b_ `c` ~~d~~ &amp;",
        "a | b \\| c \\",
        "ROTEX GS 19 98ShA 2.5: rated torque 21 → 17 Nm",
    ],
)
def test_users_text_stays_text_in_a_table(text):
    markdown = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    tokens = markdown.parse(f"| head |\n| --- |\n| {as_text(text)} |")
    _, cell = (token for token in tokens if token.type == "inline")
    assert [(child.type, child.content) for child in cell.children] == [("text", text)]


def test_an_address_is_broken_up_so_that_it_makes_no_link():
    shown = as_text("https://a.invalid www.b.invalid c@d.invalid")
    assert not any(mark in shown for mark in ("://", "www.", "c@"))


def test_new_findings_are_an_event(first_run, api):
    def events():
        found = api.events("coupling-audit.new-findings")
        return [e for e in found if e["payload"]["run_id"] == shown["run_id"]]

    shown = json.loads(first_run.stdout)
    (event,) = until(events)
    findings = event["payload"]["findings"]
    assert event["payload"]["new_findings"] == shown["new_findings"] == len(findings)
    assert {finding["axis_id"] for finding in findings} == {MARKUP}


@pytest.mark.usefixtures("site")
def test_only_a_nightly_flow_spends_the_alarm_of_a_run_by_hand(api, tmp_path_factory):
    output = untold_failure(tmp_path_factory)
    outcomes = [recheck(output=output, nightly=nightly) for nightly in (False, True, True)]
    assert [outcome.alarms for outcome in outcomes] == [{"appeared": 1}, {"appeared": 1}, {}]

    def payloads():
        found = (event["payload"] for event in api.events("coupling-audit.new-findings"))
        return [payload for payload in found if payload["run_id"] == outcomes[0].run_id]

    payload = until(payloads)[0]
    assert payload["alarms"] == {"appeared": 1}
    assert [(each["axis_id"], each["alarm"]) for each in payload["findings"]] == [
        ("new", "appeared")
    ]


def test_serve_spends_the_alarms_that_it_tells(first_site, nightly):
    assert "(0 new)" not in nightly.log.read_text().partition("Findings:")[2].splitlines()[0]
    assert list((first_site.folder / "output/untold").iterdir()) == []
