"""Which answers no longer hold, because the drive is not the one that they were given about."""

from collections.abc import Collection, Iterable, Mapping
from typing import Literal, NamedTuple

from flows.lists.joined.survey.drive_record import DriveRecord
from flows.lists.joined.survey.list_cells import MOTOR
from schemas.axes import AXIS_COLUMNS
from schemas.driven_machines import SEPARATOR
from schemas.labels import WORDS, unit_after_number
from schemas.text import Language, Text, with_decimal_mark

_ALIGNMENT = (
    *("radial_misalignment_mm", "angular_misalignment_deg", "axial_misalignment_mm"),
    *("dial_reading_mm", "shaft_gap_mm", "fit_clearance_mm"),
)
_OF_THE_COUPLING = {"coupling", "spider_wear_mm", "trip_torque_nm", "torsion_checked", *_ALIGNMENT}
# Another motor often comes with another coupling, gear or load.
_OF_THE_MOTOR = {
    *_OF_THE_COUPLING,
    *MOTOR,
    *("max_speed_rpm", "motor_inertia_kgm2", "motor_brake_torque_nm", "load_inertia_ratio"),
    *("drive_shaft_mm", "shaft_fit", "shaft_keyway", "upstream_ratio", "excitation_hz"),
    *("load_torque_nm", "load_peak_torque_nm"),
}
# Version 0.2 showed no more of a cell.
_SHOWN_CHARACTERS = 60


class Today(NamedTuple):
    """What the lists say of an axis today."""

    record: DriveRecord
    texts: list[str]
    """Every text in its row, since a column may have been renamed or moved."""


class Change(NamedTuple):
    of: Literal["machine", "motor", "coupling"]
    then: DriveRecord
    now: DriveRecord

    def undoes(self, column: str) -> bool:
        dependent = _OF_THE_MOTOR if self.of == "motor" else _OF_THE_COUPLING
        return self.of == "machine" or column in dependent


def change_since(then: DriveRecord, today: Today, surveyed_coupling: str | None) -> Change | None:
    """The change that undoes the most answers. A cell that was empty and is filled is none."""
    now = today.record
    has_other_motor = any(not _same(was, now.motor.get(name)) for name, was in then.motor.items())
    is_elsewhere = has_other_motor and not _same(then.list_name, now.list_name)
    is_same_plant = "plant" in then.key and "plant" in now.key
    if not has_texts(today.texts, then.machine) or (is_elsewhere and not is_same_plant):
        return Change("machine", then, now)
    if has_other_motor:
        return Change("motor", then, now)
    if _has_other_coupling(then.coupling, now.coupling, surveyed_coupling):
        return Change("coupling", then, now)
    return None


def has_texts(cells: Collection[str], texts: Iterable[str]) -> bool:
    there = {_bare(piece[:_SHOWN_CHARACTERS]) for cell in cells for piece in cell.split(SEPARATOR)}
    whole = {_bare(piece) for cell in cells for piece in cell.split(SEPARATOR)}
    pieces = (piece for text in texts for piece in text.split(SEPARATOR))
    return all(_bare(piece) in there or _bare(piece) in whole for piece in pieces)


def _has_other_coupling(then: str | None, now: str | None, surveyed: str | None) -> bool:
    if _same(then, now) or (surveyed and _same(surveyed, now)):
        return False
    if then is None and now is not None:
        return surveyed is not None and not surveyed.lower().startswith(f"{now.lower()} ")
    return True


def _bare(text: str) -> str:
    return "".join(text.lower().split())


def _same(one: str | None, other: str | None) -> bool:
    return _bare(one or "") == _bare(other or "")


_LAPSED = Text(
    '"{name}": {subject} was {then} when the survey asked, and is {now} now. These answers are not '
    "used: {labels}. The new survey asks again: fill it in, and use it in place of this one.",
    '"{name}": Bei der Erhebung war {subject} {then}, jetzt {now}. Diese Antworten werden nicht '
    "verwendet: {labels}. Der neue Bogen fragt erneut: ihn ausfüllen und statt dieses verwenden.",
)
_SUBJECTS = {
    "machine": Text("the machine", "die Maschine"),
    "motor": Text("the motor", "der Motor"),
    "coupling": Text("the list's coupling", "die Kupplung laut Liste"),
}
_NOT_NAMED = Text("not named", "nicht genannt")


def lapse_in_words(
    change: Change, columns: Collection[str], labels: Mapping[str, str], language: Language
) -> str:
    def described(record: DriveRecord) -> str:
        text = {
            "machine": SEPARATOR.join(record.machine),
            "motor": motor_in_words(record, language),
            "coupling": record.coupling,
        }[change.of]
        said = f'"{text}"' if text else _NOT_NAMED.to(language)
        is_elsewhere = change.of == "machine" and change.then.list_name != change.now.list_name
        return f"{said} ({record.list_name})" if is_elsewhere else said

    return _LAPSED.to(language).format(
        name=" / ".join(change.now.key.values()),
        subject=_SUBJECTS[change.of].to(language),
        then=described(change.then),
        now=described(change.now),
        labels=", ".join(labels.get(name, name) for name in columns),
    )


def motor_in_words(record: DriveRecord, language: Language, most: int | None = None) -> str:
    def worded(name: str, cell: str) -> str:
        if unit := unit_after_number(AXIS_COLUMNS[name], language):
            return with_decimal_mark(f"{float(cell):.5g}", language) + unit
        return WORDS[cell].to(language) if cell in WORDS else cell

    return ", ".join([worded(*cell) for cell in record.motor.items()][:most])
