"""The sheet of axes: those whose verdict or order waits for an answer, and the answered."""

from collections.abc import Sequence

import polars as pl

from flows.lists.joined.origins import joined_cells
from flows.lists.joined.row_marks import about_axis, files_named_by_line, row_marks
from flows.reports import overview
from flows.reports.captions import VERDICT_NAMES, translated
from flows.reports.survey import needs
from flows.reports.survey.form import MOST_OPEN_ROWS, Form, Role, in_order, role_of
from flows.reports.survey.hints import AXIS_HINTS
from flows.reports.urgency import urgency
from flows.store.stored_run import Run
from schemas.axes import AXIS_KEY
from schemas.survey import AXES, COUPLINGS, MOTORS, REMARK, ROW_MARK
from schemas.text import Language, Text

_INSTRUCTION = Text(
    "Fill in the yellow cells, the darker first. Then run again with --with survey.xlsx.",
    "Die gelben Zellen ausfüllen, die dunkleren zuerst. Dann mit --with survey.xlsx prüfen.",
)
_SEE = Text("Sheet {}", "Blatt {}")
_ASK_MAKER = Text("Ask the maker: ", "Hersteller fragen: ")
_VERDICT = Text("Verdict: ", "Urteil: ")
# Never the words of a verdict, since typical values prove nothing.
_OUTLOOKS = {
    "fail": Text("would fail", "fiele durch"),
    "review": Text("still open", "bliebe offen"),
    "pass": Text("would pass", "bestünde"),
}
_index = pl.col("axis_index")


def axes_form(run: Run, language: Language) -> Form:
    answers = _answers_so_far(run)
    waiting = run.scan("results").filter(needs.is_surveyed).select(_index).collect().to_series()
    axes = _axes(run, waiting, answers["axis_index"])
    asked = needs.asked_cells(axes)
    answered = dict(answers.group_by("column_name").agg("axis_index").iter_rows())
    names = [*asked.columns, *answered, "coupling"]
    names += ["motor_type_code"] if axes["motor_type_code"].count() else []
    names = in_order(list(dict.fromkeys(names)), AXIS_HINTS)

    def role(name: str) -> pl.Expr:
        is_asked = pl.lit(asked.get_column(name, default=False))
        return role_of(
            name,
            (_index.is_in(answered.get(name, [])), Role.ANSWERED),
            (
                is_asked & (pl.col("settle_column") == name) & ~needs.has_unknown_coupling,
                Role.ASKED_FIRST,
            ),
            (needs.BEFORE_THE_ORDER.get(name, pl.lit(False)), Role.ASKED_FIRST),
            (is_asked, Role.ASKED),
            (pl.col(name).is_not_null(), Role.KNOWN),
        )

    remark = pl.col(REMARK.name) if REMARK.name in axes else pl.lit(None)
    verdict = pl.col("verdict").replace(translated(VERDICT_NAMES, language))
    cells = axes.select(
        *AXIS_KEY,
        about_axis(run.manifest["readings"]).alias("about"),
        pl.when(needs.is_review)
        .then(pl.col("typical_verdict").replace(translated(_OUTLOOKS, language)))
        .otherwise(_VERDICT.to(language) + verdict)
        .alias("outlook"),
        *names,
        _also_needed(axes, language).alias("also_needed"),
        _row_marks(run).alias(ROW_MARK.name),
        remark.cast(pl.String).alias(REMARK.name),
    )
    always = ("axis_id", *names, REMARK.name)
    cells = cells.select(cell.name for cell in cells if cell.name in always or cell.count())
    is_remarked = (remark.is_not_null(), Role.ANSWERED)
    roles = axes.select(
        *map(role, names), role_of(REMARK.name, is_remarked, (pl.lit(True), Role.OPTIONAL))
    )
    left_out = len(waiting) - axes.filter(needs.is_surveyed).height
    return Form(AXES, _INSTRUCTION, cells, roles, AXIS_HINTS, left_out)


def _answers_so_far(run: Run) -> pl.DataFrame:
    """`axis_index` and `column_name` of each value that came from a survey."""
    surveys = [r["source_file"] for r in run.manifest["readings"] if r.get("role") == "survey"]
    joined = run.scan("results").select(_index, "joined_from")
    joined = (
        joined.filter(pl.col("joined_from").str.contains_any(surveys))
        if surveys
        else joined.clear()
    )
    cells = joined_cells(joined.collect()).filter(pl.col("source_file").is_in(surveys))
    return cells.select("axis_index", "column_name")


def _axes(run: Run, waiting: pl.Series, answered: pl.Series) -> pl.DataFrame:
    """One plant after the other; machines in the order of their most urgent axis."""
    results = run.scan("results")
    in_turn = urgency(run).select(_index).filter(_index.is_in(waiting.implode()))
    ranks = in_turn.head(MOST_OPEN_ROWS).collect()
    is_wanted = _index.is_in(pl.concat([ranks["axis_index"], answered]).implode())
    if REMARK.name in results.collect_schema():
        is_wanted |= pl.col(REMARK.name).is_not_null()
    axes = results.filter(is_wanted).collect(engine="streaming")
    axes = axes.join(ranks.with_row_index("rank "), on="axis_index", how="left")
    # The space keeps the name apart from the user's own columns, whose names are stripped.
    rank = pl.col("rank ")
    return axes.sort(
        rank.is_null(),
        rank.min().over("plant"),
        rank.min().over("plant", "machine"),
        rank,
        _index,
        nulls_last=True,
    )


def _also_needed(axes: pl.DataFrame, language: Language) -> pl.Expr:
    """What holds an axis up that none of its cells can settle."""
    in_catalog = needs.is_open(*needs.ASKED_OF_CATALOG) & pl.col("part_id").is_not_null()
    sheets = (
        (COUPLINGS, needs.has_unknown_coupling | in_catalog),
        (MOTORS, needs.has_unknown_motor),
    )
    see = [
        pl.when(applies).then(pl.lit(_SEE.to(language).format(sheet.name.to(language))))
        for sheet, applies in sheets
    ]
    labels = overview.unknown_labels(language)
    questions = [
        pl.when(needs.is_open(name)).then(pl.lit(labels[name]))
        for name in needs.unknown_names(axes)
        if name.startswith("maker.") or name == "catalog.method"
    ]
    return _listed([*see, _ASK_MAKER.to(language) + _listed(questions, ", ")], "; ")


def _listed(texts: Sequence[pl.Expr], separator: str) -> pl.Expr:
    nothing = pl.lit(None, pl.String)
    return pl.concat_str(nothing, *texts, separator=separator, ignore_nulls=True).replace("", None)


def _row_marks(run: Run) -> pl.Expr:
    marks = [
        row_marks(run.scan("results").slice(audit.first_index, audit.rows), audit.readings)
        for audit in run.audits
        if files_named_by_line(audit.readings)
    ]
    if not marks:
        return pl.lit(None, pl.String)
    found = pl.concat(marks)
    return _index.replace_strict(found["axis_index"], found[ROW_MARK.name], default=None)
