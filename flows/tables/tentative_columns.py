"""Columns of the user's own that are read as ours as well, if their cells bear the header out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from flows.errors import AuditError
from flows.tables.body import Body
from flows.tables.cells.decimal_mark import Convention, weigh
from flows.tables.cells.text_cells import with_other_text
from flows.tables.cells.typed_columns import Typed, type_cells
from flows.tables.grid import Grid, has_own_unit, stored_number, typed_as_text
from flows.tables.headers.header_matching import FileColumn, HeaderMatch, Matcher
from flows.tables.headers.header_words import is_among, place_among
from flows.tables.headers.table_top import unit_of_column
from flows.tables.messages import file_warning, some_lines
from flows.tables.records import ReadOptions
from schemas import header_spellings as plain
from schemas.driven_machines import names_driven_machine
from schemas.labels import labelled
from schemas.text import Text, figure

_MISFIT = Text(
    'The column "{header}" is not read as {label}, since "{cell}" in line {line} does not fit. '
    'Correct the cell, or add "{header}" = "{name}" to [headers] in the settings; with "" instead '
    "it stays yours without this warning.",
    'Die Spalte "{header}" wird nicht als {label} gelesen, da "{cell}" in Zeile {line} nicht '
    'passt. Die Zelle berichtigen oder in den Einstellungen unter [headers] "{header}" = "{name}" '
    'eintragen; mit "" bleibt sie ohne diese Warnung eine eigene Spalte.',
)
_NO_UNIT = Text(
    'The column "{header}" is not read as {label}, since it names no unit that fits. Add one, as '
    'in "{example}".',
    'Die Spalte "{header}" wird nicht als {label} gelesen, da sie keine passende Einheit nennt. '
    'Eine ergänzen, etwa "{example}".',
)
_MOTORS_OWN = Text(
    'The column "{header}" is taken for the service factor on the motor\'s nameplate, since no '
    'value is above 1.25, and is not used. If it is the coupling\'s, add "{header}" = "{name}" to '
    "[headers] in the settings.",
    'Die Spalte "{header}" gilt als Betriebsfaktor vom Typenschild des Motors, da kein Wert über '
    "1,25 liegt, und wird nicht verwendet. Falls sie für die Kupplung gilt: in den Einstellungen "
    'unter [headers] "{header}" = "{name}" eintragen.',
)
_NO_MACHINE = Text(
    'In the column "{header}", line {lines} names no application or driven machine that we can '
    'use ("{cell}"), so the application counts as empty there. An induction motor needs none.',
    'In der Spalte "{header}" nennt Zeile {lines} keine verwendbare Anwendung oder Arbeitsmaschine '
    '("{cell}"); die Anwendung gilt dort als leer. Ein Asynchronmotor braucht keine.',
)
_NO_FRAME = Text(
    'In the column "{header}", line {lines} has no IEC frame such as 132M ("{cell}"), so no shaft '
    "is taken from it. Give “Drive shaft” (drive_shaft_mm) there.",
    'In der Spalte "{header}" hat Zeile {lines} keine IEC-Baugröße wie 132M ("{cell}"); daraus '
    "folgt keine Welle. Dort „Antriebswelle“ (drive_shaft_mm) angeben.",
)

# NEMA frames such as 180TC have other shafts than the IEC frame of that number.
_IEC_FRAME = (
    r"(?i)^[a-z .-]{0,6}(?:56|63|71|80|90|100|112|132|160|180|200|225|250|280|315|355|400|450|500|"
    r"560|630)(?:[ -]?[SML].*|[ -]?[A-KX]?[0-9]?(?:[ /-].*)?)$"
)
_NEMA_FRAME = r"(?i)nema|[0-9][ -]?(?:T[SCD]*|U|J[MP])\b"
_TYPE_CODE = r"(?i)[a-z].*[0-9].{3}|[0-9].*[a-z].{3}"
# Ours: it covers the usual nameplates, 1.0, 1.15 and 1.25.
_HIGHEST_MOTOR_SERVICE_FACTOR = 1.25
_SHOWN_CHARACTERS = 60


@dataclass
class Tentative:
    fields: list[FileColumn] = field(default_factory=list)
    """The columns that are read."""
    values: list[pl.Series] = field(default_factory=list)
    issues: list[pl.DataFrame] = field(default_factory=list)
    notes: list[pl.DataFrame] = field(default_factory=list)
    """The faulty cells of columns that are read all the same."""


@dataclass(frozen=True)
class _Trial:
    """One column, read as one of ours."""

    field: FileColumn
    values: pl.Series | None
    """None if it is not to be read."""
    issues: list[pl.DataFrame]
    notes: Sequence[pl.DataFrame] = ()


@dataclass(frozen=True)
class TentativeReader:
    grid: Grid
    body: Body
    frame: pl.DataFrame
    """The rows of `body`, with the user's columns under their keys."""
    matcher: Matcher
    options: ReadOptions

    def read(self) -> Tentative:
        """For each of our columns the first that fits. If none does, why the first does not."""
        chosen: dict[str, _Trial] = {}
        used: set[int] = set()
        for position, match in self._candidates():
            name, earlier = match.column.name, chosen.get(match.column.name)
            if name in self.frame or position in used or (earlier and earlier.values is not None):
                continue
            trial = self._try(position, match)
            if trial.values is not None:
                chosen[name] = trial
                used.add(position)
            elif trial.issues:
                chosen.setdefault(name, trial)
        found = Tentative()
        for trial in chosen.values():
            found.issues += trial.issues
            found.notes += trial.notes
            if trial.values is not None:
                found.fields.append(trial.field)
                found.values.append(trial.values)
        return found

    def _candidates(self) -> Iterator[tuple[int, HeaderMatch]]:
        headers = self.grid.heading.headers

        def preference(candidate: tuple[int, HeaderMatch]) -> int:
            position, match = candidate
            descriptions = plain.spelt("application", "motor_list", "beside_power")
            names = plain.PLAIN_HEADERS.get(match.column.name, descriptions)
            return place_among(headers[position], names) or 0

        found = [(n, m) for n, m in enumerate(self.grid.heading.matches) if m and m.is_tentative]
        for position, match in sorted(found, key=preference):
            if is_among(headers[position], plain.CLASS_OR_TYPE_CODE):
                yield position, replace(match, column=self.matcher.columns["motor_class"])
            yield position, match

    def _try(self, position: int, match: HeaderMatch) -> _Trial:
        heading, column = self.grid.heading, match.column
        item = FileColumn(str(position), heading.headers[position], column)
        cells = self._cells(item.key, column.dtype is pl.Float64)
        if cells is None:
            return _Trial(item, None, [])
        below = heading.units[1][position : position + 1] if heading.units else []
        if column.name == "running_hours_per_day":
            match, below = replace(match, units=()), []  # Its name is its unit.
        try:
            unit = unit_of_column("", item.header, match, "".join(below), self.options)
        except AuditError:
            return self._lacking_unit(item)
        item = replace(item, unit=unit)
        typed = type_cells(cells, [item], self._convention(cells, item))
        values = typed.values[0]
        match column.name:
            case "application":
                return self._driven_machines(item, typed)
            case "motor_iec_frame":
                return self._frames(item, values)
            case "operating_factor":
                return self._service_factor(item, typed)
            case "motor_power_kw" if unit is None and not _has_units(cells, item, values):
                return self._lacking_unit(item)
            case "motor_power_kw" if not heading.is_full:
                return _Trial(item, values, [], [typed.notes])
            case "motor_type_code" if is_among(item.header, plain.BARE_MOTOR):
                codes = values.str.contains(_TYPE_CODE).sum()
                return _Trial(item, values if codes > values.count() / 2 else None, [])
            case "motor_class" if is_among(item.header, plain.CLASS_OR_TYPE_CODE):
                return replace(self._all_or_nothing(item, typed), issues=[])
        return self._all_or_nothing(item, typed)

    def _cells(self, key: str, is_number: bool) -> pl.DataFrame | None:
        """The column as a batch of a grid, or None if it is of a type that we cannot read."""
        cells, stored = self.frame.select("source_row", key), stored_number(key)
        dtype = cells[key].dtype
        if dtype.is_nested() or dtype in (pl.Binary, pl.Object, pl.Duration):
            return None
        text = pl.col(key).cast(pl.String)
        if is_number and dtype.is_numeric():
            return cells.select("source_row", text.cast(pl.Float64).alias(stored))
        cells = cells.with_columns(figure(pl.col(key)) if dtype.is_float() else text)
        if is_number and self.grid.format == "excel":
            wanted = pl.selectors.by_name(
                "source_row", stored, has_own_unit(key), require_all=False
            )
            numbers = pl.concat(batch.select(wanted) for batch in self.grid.batches())
            cells = cells.join(numbers, on="source_row", how="left", maintain_order="left")
        # The cells of a row that is faulty as a whole may have slipped.
        for found in self.body.issues:
            if (rows := found.filter(severity="error")["source_row"]).len():
                is_sound = ~pl.col("source_row").is_in(rows.implode())
                cells = cells.with_columns(pl.when(is_sound).then(pl.exclude("source_row")))
        return cells

    def _convention(self, cells: pl.DataFrame, item: FileColumn) -> Convention:
        is_number = item.column and item.column.dtype is pl.Float64
        if self.body.convention.decimal or not is_number or item.key not in cells:
            return self.body.convention
        cells = typed_as_text(cells, item.key)
        marks = weigh([cells.select("source_row", header=pl.lit(""), raw_value=item.key)]).marks
        return Convention(marks[0]) if len(marks) == 1 else Convention(".", distrusted=".,")

    def _driven_machines(self, item: FileColumn, typed: Typed) -> _Trial:
        """A description is prose, so what names no machine is left out and spoils nothing."""
        other = typed.notes.filter(cause="word")
        machines = other.filter(names_driven_machine(pl.col("raw_value")))
        values = with_other_text(typed.values[0], self.frame["source_row"], machines)
        unknown = other.join(machines, on="source_row", how="anti")
        for position, match in self._candidates():  # Another description may name the machine.
            key = str(position)
            if (
                match.column is item.column
                and key != item.key
                and self.frame[key].dtype == pl.String
            ):
                named = self.frame.select("source_row", key).filter(
                    names_driven_machine(pl.col(key))
                )
                unknown = unknown.join(named, on="source_row", how="anti")
        unknown = unknown.sort("source_row")
        warnings = [self._warning(_NO_MACHINE, item, unknown)] if unknown.height else []
        return _Trial(item, values if values.count() else None, warnings)

    def _frames(self, item: FileColumn, values: pl.Series) -> _Trial:
        """Among frames with a length letter, an odd cell is only a special motor."""
        is_frame = values.str.contains(_IEC_FRAME) & ~values.str.contains(_NEMA_FRAME)
        odd = self.frame.select("source_row", raw_value=values).filter(~is_frame)
        if odd.is_empty():
            return _Trial(item, values if values.count() else None, [])
        if self.grid.heading.is_full:
            return _Trial(item, None, [self._warning(_MISFIT, item, odd)])
        frames = pl.select(pl.when(is_frame).then(values).alias(values.name)).to_series()
        has_letters = frames.str.contains("(?i)[0-9][ -]?[SML]").any()
        if not has_letters:
            odd = self.frame.select("source_row", raw_value=values).drop_nulls()
        return _Trial(item, frames if has_letters else None, [self._warning(_NO_FRAME, item, odd)])

    def _service_factor(self, item: FileColumn, typed: Typed) -> _Trial:
        values = typed.values[0]
        if (values > _HIGHEST_MOTOR_SERVICE_FACTOR).any():
            return _Trial(item, values, [], [typed.notes])
        if values.count():
            return _Trial(item, None, [self._warning(_MOTORS_OWN, item)])
        return self._all_or_nothing(item, typed)

    def _all_or_nothing(self, item: FileColumn, typed: Typed) -> _Trial:
        misfits = typed.notes.filter(pl.col("cause") != "not_found")
        if misfits.height:
            return _Trial(item, None, [self._warning(_MISFIT, item, misfits)])
        return _Trial(item, typed.values[0] if typed.values[0].count() else None, [])

    def _lacking_unit(self, item: FileColumn) -> _Trial:
        return _Trial(item, None, [self._warning(_NO_UNIT, item)])

    def _warning(
        self, text: Text, item: FileColumn, cells: pl.DataFrame | None = None
    ) -> pl.DataFrame:
        assert item.column
        language, column = self.options.language, item.column
        label = column.label.to(language)
        values = {
            "example": f"{label} [{column.unit}]" if column.unit else label,
            "label": labelled(column).to(language),
        }
        if cells is not None:
            values |= {
                "cell": cells["raw_value"][0].strip()[:_SHOWN_CHARACTERS],
                "line": cells["source_row"][0],
                "lines": some_lines(cells["source_row"]),
            }
        message = text.to(language).format(header=item.header, name=column.name, **values)
        return file_warning(message, self.grid.heading.row, item.header, values.get("cell"))


def _has_units(cells: pl.DataFrame, item: FileColumn, values: pl.Series) -> bool:
    """Whether some cell was read, and each of those names its unit."""
    if item.key not in cells or not values.count():
        return False
    return cells[item.key].filter(values.is_not_null()).str.contains("[a-zA-Z]").all()
