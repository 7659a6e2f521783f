"""`report.html`: one file that works offline.

The overview is plain HTML, so that a mail preview shows it. The table and the calculation
sheets are drawn by the page's script, from the data that `packing` puts into the file.
"""

import hashlib
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from functools import partial
from importlib.resources import files
from typing import Any
from urllib.parse import urlencode

import jinja2
import polars as pl

from flows.reports import captions, catalog_motors, finding_news, overview
from flows.reports.axis_names import description
from flows.reports.breakdown import breakdown, counts_in_words, verdicts_by
from flows.reports.orders import ORDER_HEADINGS, order_list
from flows.reports.page import pictures
from flows.reports.page.packing import SHEETS_PER_BLOCK, pack
from flows.reports.page.page_text import page_text, script_labels
from flows.reports.urgency import NEEDS_ACTION, VERDICT_ORDER, most_urgent
from flows.store.stored_run import Run
from schemas.axes import AXIS_KEY
from schemas.labels import unit_name
from schemas.results import RESULT_COLUMNS
from schemas.text import Language

# Above this, the page holds the most urgent axes only. Counts and pictures cover all.
MAX_AXES = 50_000
# Above this, it leaves out the calculation sheets of passes.
MAX_AXES_WITH_ALL_SHEETS = 5_000
_FIRST_ACTIONS = 6
_MAX_LISTED = 300

_STYLES = ("base.css", "overview.css", "sheet.css")
_SCRIPTS = ("data.js", "elements.js", "filters.js", "table.js", "sheet.js", "navigation.js")
# Only the page's own style and script apply, and nothing may be fetched or sent.
_POLICY = (
    "default-src 'none'; style-src {style}; script-src {script}; img-src data:; "
    "base-uri 'none'; form-action 'none'"
)


def write(run: Run) -> None:
    language: Language = run.manifest["language"]
    shown = most_urgent(run, MAX_AXES)
    style, script = _joined("styles", _STYLES), _joined("scripts", _SCRIPTS)
    facts = script_labels(run, language) | {"sheets_per_block": SHEETS_PER_BLOCK}
    has_all_sheets = sum(run.manifest["counts"].values()) <= MAX_AXES_WITH_ALL_SHEETS
    # Packing keeps polars busy and rendering Python, so they go side by side.
    with ThreadPoolExecutor(1) as pool:
        packing = pool.submit(pack, run, shown, has_all_sheets, language)
        page = _templates(language).get_template("page.html")
        html = page.render(
            style=style,
            script=script,
            policy=_POLICY.format(style=_hashed(style), script=_hashed(script)),
            facts=facts,
            blocks=packing.result,
            sheets_limit=None if has_all_sheets else MAX_AXES_WITH_ALL_SHEETS,
            **_overview(run, shown, language),
        )
    # A file's name may hold bytes that are no text.
    (run.path / "report.html").write_bytes(html.encode(errors="replace"))


def _overview(run: Run, shown: pl.DataFrame, language: Language) -> dict[str, Any]:
    counts = run.manifest["counts"]
    actions = shown.head(_FIRST_ACTIONS).select(*RESULT_COLUMNS, description(run))
    actions = actions.filter(NEEDS_ACTION)
    tasks = overview.tasks(run, shown.head(_FIRST_ACTIONS), language)
    order = order_list(run, overview.assumes_typical(run), language)
    about = shown.select(*AXIS_KEY, "plant_area", description(run)).lazy().unique(AXIS_KEY)
    motors = catalog_motors.motor_sources(run, language)
    return {
        "manifest": run.manifest,
        "created_at": datetime.fromisoformat(run.manifest["created_at"]).astimezone(UTC),
        "counts": {verdict: counts[verdict] for verdict in VERDICT_ORDER},
        "total": sum(counts.values()),
        "shown": shown.height,
        "actions": list(zip(actions.to_dicts(), tasks, strict=True)),
        "order_lines": {"rows": order.lines.head(MAX_AXES).to_dicts(), "total": order.lines.height},
        "not_ordered": order.left_out,
        "order_headings": captions.translated(ORDER_HEADINGS, language),
        "to_do": overview.count_to_do(run),
        "notices": overview.notices(run, language),
        "how_to_name_couplings": overview.how_to_name_couplings(run, language),
        "skipped_rows": overview.skipped_rows(run, language),
        "groups": breakdown(run, language),
        "motors": motors,
        "motor_warning": catalog_motors.second_hand_warning(motors, language),
        "column_labels": captions.labelled_columns(language),
        "what_changed": overview.what_changed(run, language),
        "news": [
            news._replace(axes=_described(news.axes.lazy(), about).collect())
            for news in finding_news.news(run, language, _MAX_LISTED)
        ],
        "trend": pictures.findings_by_run(run).to_dicts(),
        "changes": _listed(_described(overview.changes(run), about)),
        "plants": _listed(verdicts_by(run, "plant")),
        "areas": _listed(verdicts_by(run, "plant", "plant_area")),
        "kinds": _listed(verdicts_by(run, "machine_class")),
        "machines": _listed(verdicts_by(run, "plant", "machine")),
        "bands": pictures.utilisation_bands(run).to_dicts(),
        "bands_to_limit": pictures.BANDS_TO_LIMIT,
        "checks": _listed(pictures.open_checks(run)),
        "missing": overview.missing_values(run).to_dicts(),
        "problems": _listed(overview.input_problems(run)),
    }


def _described(axes: pl.LazyFrame, about: pl.LazyFrame) -> pl.LazyFrame:
    """Axes that a table names by their key alone, with their area and description."""
    return axes.join(about, on=AXIS_KEY, how="left", nulls_equal=True, maintain_order="left")


def _listed(rows: pl.LazyFrame) -> dict[str, Any]:
    """The first rows of a list that may be long, and how many there are."""
    first, count = pl.collect_all([rows.head(_MAX_LISTED), rows.select(pl.len())])
    return {"rows": first.to_dicts(), "total": count.item()}


def _templates(language: Language) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        optimized=False,  # A template is rendered once, so the optimiser costs more than it saves.
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"sort_keys": False}
    environment.filters |= {
        "said": lambda text: text.to(language),
        "whole": partial(captions.whole_number, language=language),
        "in_words": partial(counts_in_words, language=language),
        "unit": partial(unit_name, language=language),
        "axes": partial(overview.axes_counted, language=language),
    }
    environment.globals |= {
        "language": language,
        "say": page_text(language),
        "words": captions,
        "overview": overview,
        "VERDICT_ORDER": VERDICT_ORDER,
        "link": _link,
        "verdicts_among": lambda rows: [v for v in VERDICT_ORDER if any(row[v] for row in rows)],
    }
    return environment


def _link(**state: object) -> str:
    """The address of a view. An empty value asks for the rows that have none."""
    return "#" + urlencode({name: "" if value is None else value for name, value in state.items()})


def _joined(folder: str, names: tuple[str, ...]) -> str:
    return "\n".join((files(__name__) / folder / name).read_text("utf-8") for name in names)


def _hashed(source: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
