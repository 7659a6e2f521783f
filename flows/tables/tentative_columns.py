"""Columns of the user's own that are read as ours as well, if their cells bear the header out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from flows.errors import AuditError
from flows.tables.cells.text_cells import with_other_text
from flows.tables.headers.cures import column_flag, toml_line
from flows.tables.headers.header_matching import FileColumn, HeaderMatch, Matcher
from flows.tables.headers.header_words import is_among, place_among
from flows.tables.messages import file_warning, some_lines
from flows.tables.own_columns import (
    OwnColumns,
    Trial,
    are_frames,
    are_mostly_type_codes,
    are_vibration_classes,
    can_name_axes,
)
from schemas.driven_machines import names_driven_machine
from schemas.header_spellings import BARE_MOTOR, CLASS_OR_TYPE_CODE, PLAIN_HEADERS, spelt
from schemas.labels import labelled
from schemas.text import Text

_POWER = "motor_power_kw"
# Ours: it covers the usual nameplates, 1.0, 1.15 and 1.25.
_HIGHEST_MOTOR_SERVICE_FACTOR = 1.25
_SHOWN_CHARACTERS = 60


@dataclass
class Tentative:
    fields: list[FileColumn] = field(default_factory=list)
    """The columns that are read."""
    values: dict[str, pl.Series] = field(default_factory=dict)
    """By our name. A power that a second column has filled up is here whole."""
    issues: list[pl.DataFrame] = field(default_factory=list)
    notes: list[pl.DataFrame] = field(default_factory=list)
    """The faulty cells of columns that are read all the same."""


@dataclass(frozen=True)
class _Outcome:
    field: FileColumn
    values: pl.Series | None
    """None if it is not to be read."""
    issues: Sequence[pl.DataFrame] = ()
    notes: Sequence[pl.DataFrame] = ()


@dataclass(frozen=True)
class TentativeReader:
    own: OwnColumns
    matcher: Matcher

    def read(self) -> Tentative:
        """For each of our columns the first that fits. If none does, why the first does not."""
        found = Tentative()
        failed: dict[str, Sequence[pl.DataFrame]] = {}
        for position, match in self._candidates():
            name = match.column.name
            so_far = found.values.get(name, self.own.frame.get_column(name, default=None))
            if any(read.key == str(position) for read in found.fields):
                continue
            if so_far is None:
                outcome = self._try(position, match)
            elif name == _POWER:
                outcome = self._fill_up(position, match, so_far, found.notes)
            else:
                continue
            if outcome and outcome.values is not None:
                found.fields.append(outcome.field)
                found.values[name] = outcome.values
                found.issues += outcome.issues
                found.notes += outcome.notes
            elif outcome and outcome.issues:
                failed.setdefault(name, outcome.issues)
        found.issues += [i for name in failed if name not in found.values for i in failed[name]]
        return found

    def _candidates(self) -> Iterator[tuple[int, HeaderMatch]]:
        heading = self.own.grid.heading
        descriptions = spelt("application", "motor_list", "beside_power")

        def preference(candidate: tuple[int, HeaderMatch]) -> int:
            position, match = candidate
            if match.column.name == _POWER:
                return match.units != ("kW",)
            names = PLAIN_HEADERS.get(match.column.name, descriptions)
            return place_among(heading.headers[position], names) or 0

        found = [(n, m) for n, m in enumerate(heading.matches) if m and m.is_tentative]
        for position, match in sorted(found, key=preference):
            if is_among(heading.headers[position], CLASS_OR_TYPE_CODE):
                yield position, replace(match, column=self.matcher.columns["motor_class"])
            yield position, match

    def _try(self, position: int, match: HeaderMatch) -> _Outcome | None:
        heading = self.own.grid.heading
        try:
            trial = self.own.trial(position, match)
        except AuditError:
            item = FileColumn(str(position), heading.headers[position], match.column)
            return self._unread(_NO_UNIT, item)
        if trial is None:
            return None
        item, values = trial.field, trial.values
        match match.column.name:
            case "axis_id":
                return _Outcome(item, values if can_name_axes(values) else None)
            case "application":
                return self._driven_machines(trial)
            case "machine_class" if are_vibration_classes(values):
                return None
            case "motor_iec_frame":
                return self._frames(item, values)
            case "operating_factor":
                return self._service_factor(trial)
            case "motor_power_kw" if not trial.has_unit:
                return self._unread(_NO_UNIT, item)
            case "motor_power_kw" if not heading.is_full:
                return _Outcome(item, values, notes=[trial.notes])
            case "motor_type_code" if is_among(item.header, BARE_MOTOR):
                return _Outcome(item, values if are_mostly_type_codes(values) else None)
            case "motor_class" if is_among(item.header, CLASS_OR_TYPE_CODE):
                return replace(self._all_or_nothing(trial), issues=())
        return self._all_or_nothing(trial)

    def _fill_up(
        self, position: int, match: HeaderMatch, so_far: pl.Series, notes: Sequence[pl.DataFrame]
    ) -> _Outcome | None:
        """A second power gives the rows whose first is empty. An unreadable cell is not empty."""
        lines = self.own.frame["source_row"]
        faults = pl.concat([*self.own.body.notes, *notes]).filter(
            pl.col("cause") != "not_found", column_name=_POWER
        )
        is_empty = so_far.is_null() & ~lines.is_in(faults["source_row"].implode())
        if not is_empty.any() or not (trial := self.own.trial_if_possible(position, match)):
            return None
        misfits = trial.misfits.filter(pl.col("source_row").is_in(lines.filter(is_empty).implode()))
        issues = [self._warning(_NO_POWER, trial.field, misfits)] if misfits.height else []
        is_used = (
            is_empty & trial.values.is_not_null() & ~lines.is_in(misfits["source_row"].implode())
        )
        values = trial.values.zip_with(is_used, so_far) if is_used.any() else None
        return _Outcome(trial.field, values, issues)

    def _driven_machines(self, trial: Trial) -> _Outcome:
        """A description is prose, so what names no machine is left out and spoils nothing."""
        other, lines = trial.notes.filter(cause="word"), self.own.frame["source_row"]
        machines = other.filter(names_driven_machine(pl.col("raw_value")))
        values = with_other_text(trial.values, lines, machines)
        unknown = other.join(machines, on="source_row", how="anti")
        for position, match in self._candidates():  # Another description may name the machine.
            is_other = match.column is trial.field.column and str(position) != trial.field.key
            if is_other and len(texts := self.own.texts(position)):
                named = pl.DataFrame([lines, texts]).filter(
                    names_driven_machine(pl.col(texts.name))
                )
                unknown = unknown.join(named, on="source_row", how="anti")
        unknown = unknown.sort("source_row")
        warnings = [self._warning(_NO_MACHINE, trial.field, unknown)] if unknown.height else []
        return _Outcome(trial.field, values if values.count() else None, warnings)

    def _frames(self, item: FileColumn, values: pl.Series) -> _Outcome:
        """Among frames with a letter, an odd cell is only a special motor."""
        is_frame = are_frames(values)
        cells = self.own.frame.select("source_row", raw_value=values)
        odd = cells.filter(~is_frame)
        if odd.is_empty():
            return _Outcome(item, values if values.count() else None)
        if self.own.grid.heading.is_full:
            return self._unread(_MISFIT, item, odd)
        frames = pl.select(pl.when(is_frame).then(values).alias(values.name)).to_series()
        if not frames.str.contains("(?i)[0-9][ -]?[SMLTC]").any():
            return self._unread(_NO_FRAME, item, cells.drop_nulls())
        return _Outcome(item, frames, [self._warning(_NO_FRAME, item, odd)])

    def _service_factor(self, trial: Trial) -> _Outcome:
        if (trial.values > _HIGHEST_MOTOR_SERVICE_FACTOR).any():
            return _Outcome(trial.field, trial.values, notes=[trial.notes])
        if trial.values.count():
            text = _MISFIT if trial.misfits.height else _MOTORS_OWN
            return self._unread(text, trial.field, trial.misfits if trial.misfits.height else None)
        return self._all_or_nothing(trial)

    def _all_or_nothing(self, trial: Trial) -> _Outcome:
        if "no_unit" in trial.misfits["cause"]:
            return self._unread(_NO_UNIT, trial.field)
        if trial.misfits.height:
            return self._unread(_MISFIT, trial.field, trial.misfits)
        return _Outcome(trial.field, trial.values if trial.values.count() else None)

    def _unread(self, text: Text, item: FileColumn, cells: pl.DataFrame | None = None) -> _Outcome:
        return _Outcome(item, None, [self._warning(text, item, cells)])

    def _warning(
        self, text: Text, item: FileColumn, cells: pl.DataFrame | None = None
    ) -> pl.DataFrame:
        assert item.column
        language, column = self.own.options.language, item.column
        label = column.label.to(language)
        values = {
            "example": f"{label} [{column.unit}]" if column.unit else label,
            "label": labelled(column).to(language),
            "flag": column_flag(item.header, column.name),
            "keep": column_flag(item.header),
        }
        if cells is not None:
            values |= {
                "cell": cells["raw_value"][0].strip()[:_SHOWN_CHARACTERS],
                "line": cells["source_row"][0],
                "line_of_values": toml_line(cells["raw_value"][0].strip()[:200], "general"),
                "lines": some_lines(cells["source_row"]),
            }
        message = text.to(language).format(header=item.header, **values)
        return file_warning(message, self.own.grid.heading.row, item.header, values.get("cell"))


def unit_guess_warnings(
    own: OwnColumns, matcher: Matcher, fields: Sequence[FileColumn]
) -> list[pl.DataFrame]:
    """Say so where a power or speed is read on little more than its unit."""
    heading, language = own.grid.heading, own.options.language
    return [
        file_warning(
            _GUESSED.to(language).format(
                header=item.header,
                label=labelled(item.column).to(language),
                flag=column_flag(item.header, item.column.name),
                keep=column_flag(item.header),
            ),
            heading.row,
            item.header,
        )
        for item, match in zip(fields, heading.matches, strict=True)
        if match and item.column and item.column.unit in ("kW", "rpm")
        if match.is_by_unit or (match.is_tentative and heading.is_full)
        if not matcher.is_in_settings(item.header)
    ]


_GUESSED = Text(
    'The column "{header}" is read as {label}, going by its unit. Confirm that with {flag}, or '
    "keep it as your own with {keep}.",
    'Die Spalte "{header}" wird nach ihrer Einheit als {label} gelesen. Das mit {flag} bestätigen '
    "oder sie mit {keep} als eigene Spalte behalten.",
)
_MISFIT = Text(
    'The column "{header}" is not read as {label}, since "{cell}" in line {line} does not fit. '
    "Correct the cell, or end this warning with {keep}.",
    'Die Spalte "{header}" wird nicht als {label} gelesen, da "{cell}" in Zeile {line} nicht '
    "passt. Die Zelle berichtigen oder diese Warnung mit {keep} beenden.",
)
_NO_POWER = Text(
    'In the column "{header}", line {lines} has no power that we can read ("{cell}"). Write one '
    "number there.",
    'In der Spalte "{header}" hat Zeile {lines} keine lesbare Leistung ("{cell}"). Dort eine '
    "einzelne Zahl eintragen.",
)
_NO_UNIT = Text(
    'The column "{header}" is not read as {label}, since it names no unit that fits. Add one, as '
    'in "{example}".',
    'Die Spalte "{header}" wird nicht als {label} gelesen, da sie keine passende Einheit nennt. '
    'Eine ergänzen, etwa "{example}".',
)
_MOTORS_OWN = Text(
    'The column "{header}" is taken for the service factor on the motor\'s nameplate, since no '
    "value is above 1.25, and is not used. If it is the coupling's, run again with {flag}. If not, "
    "{keep} ends this warning.",
    'Die Spalte "{header}" gilt als Betriebsfaktor vom Typenschild des Motors, da kein Wert über '
    "1,25 liegt, und wird nicht verwendet. Falls sie für die Kupplung gilt: mit {flag} "
    "wiederholen. Sonst beendet {keep} diese Warnung.",
)
_NO_MACHINE = Text(
    'In the column "{header}", line {lines} names no application or driven machine that we can '
    'use ("{cell}"), so the application counts as empty there. An induction motor needs none. '
    "To say what it is, add a line such as {line_of_values} under [values.application] in the "
    "settings.",
    'In der Spalte "{header}" nennt Zeile {lines} keine verwendbare Anwendung oder Arbeitsmaschine '
    '("{cell}"); die Anwendung gilt dort als leer. Ein Asynchronmotor braucht keine. '
    "Um sie zu nennen: in den Einstellungen unter [values.application] eine Zeile wie "
    "{line_of_values} eintragen.",
)
_NO_FRAME = Text(
    'In the column "{header}", line {lines} has no frame such as 132M or 254T ("{cell}"), so no '
    "shaft is taken from it. Give “Drive shaft” (drive_shaft_mm) there.",
    'In der Spalte "{header}" hat Zeile {lines} keine Baugröße wie 132M oder 254T ("{cell}"); '
    "daraus folgt keine Welle. Dort „Antriebswelle“ (drive_shaft_mm) angeben.",
)
