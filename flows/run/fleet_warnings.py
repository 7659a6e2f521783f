"""Warnings that an audit doubles axes of the fleet, overwrites them, or leaves them behind."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from flows.lists.line_names import is_named_by_line
from flows.store.audit_record import Audit
from flows.store.draft import Draft
from flows.store.fleet import Subfleet, subfleets_of
from flows.store.list_files import EarlierList, earlier_lists
from flows.store.pairing import NAMEPLATE
from flows.store.scope import Scope
from flows.store.stored_run import Run, with_schema
from flows.tables.messages import ISSUE_SCHEMA
from schemas.column import polars_schema
from schemas.results import RESULT_COLUMNS
from schemas.text import Text

# Two lists are taken for one if more than this part of the earlier one's drives are in the later.
_MOSTLY = 0.5

# The sentence, and the plant or list that it is about.
_Warning = tuple[Text, str]


def fleet_warnings(
    draft: Draft, audit: Audit, replaces: Scope, runs: Sequence[Run]
) -> pl.DataFrame:
    """Input issues for the `audit` in `draft`, about the fleet that `runs` make up."""
    fleet, language = subfleets_of(runs), audit.preferences["language"]
    is_new_place = bool(audit.scope - Scope.of_all(subfleet.scope for subfleet in fleet))
    arrival = _Arrival(Subfleet(Run(draft.path), audit, audit.scope), replaces, is_new_place)
    issues = [
        {
            "source_file": earlier.source_file,
            "severity": "warning",
            "message": text.to(language).format(name=name, earlier=earlier.shown),
        }
        for subfleet in fleet
        for earlier in earlier_lists(subfleet, audit, draft.output)
        for text, name in arrival.warnings(subfleet, earlier)
    ]
    return pl.DataFrame(issues, ISSUE_SCHEMA).unique("message", keep="first", maintain_order=True)


@dataclass(frozen=True)
class _Arrival:
    """The new audit, as it meets each list of the fleet."""

    new: Subfleet
    replaces: Scope
    is_new_place: bool
    """Whether it brings a plant or a file's name that the fleet did not have."""

    def warnings(self, subfleet: Subfleet, earlier: EarlierList) -> Iterator[_Warning]:
        for name, place in _places(earlier.scope & self.replaces):
            if text := self._if_replaced(replace(subfleet, scope=place), earlier):
                yield text, name
        for name, place in _places(earlier.scope - self.replaces):
            if text := self._if_left(replace(subfleet, scope=place), earlier, name):
                yield text, name

    def _if_replaced(self, old: Subfleet, earlier: EarlierList) -> Text | None:
        if earlier.fate == "read_again":
            return None
        # Two lists with no plant may well describe equal machines. A file that has moved is gone.
        is_by_name_alone = bool(old.scope.files) and earlier.fate in ("elsewhere", "other_sheet")
        if not is_by_name_alone and self._has_most_of(old, earlier):
            return None
        if earlier.fate == "gone":
            return _GONE_WITH_ITS_AXES
        if earlier.fate == "other_sheet":
            return _OTHER_SHEET
        return _SAME_FILE_NAME if old.scope.files else _SAME_PLANT

    def _if_left(self, old: Subfleet, earlier: EarlierList, name: str) -> Text | None:
        if old.scope.plants and _plain(name) in map(_plain, self.new.scope.plants):
            return _SPELT_OTHERWISE
        # Sister plants may have equal machines, so a plant's list must also have lost it.
        is_renamed = self.is_new_place and earlier.fate not in ("elsewhere", "other_sheet")
        if (old.scope.files or is_renamed) and self._has_most_of(old, earlier):
            return _DOUBLED
        if earlier.fate == "gone":
            return _GONE
        was_together = bool(old.audit.scope & self.replaces)
        return _NOT_IN_LIST if earlier.fate == "read_again" and was_together else None

    def _has_most_of(self, old: Subfleet, earlier: EarlierList) -> bool:
        drives = _drives(old, pl.col("source_file") == earlier.source_file)
        return drives.is_in(self._drives.implode()).sum() > _MOSTLY * len(drives)

    @cached_property
    def _drives(self) -> pl.Series:
        return _drives(self.new, pl.lit(True))


def _drives(subfleet: Subfleet, which: pl.Expr) -> pl.Series:
    """A hash of each axis that does not depend on its plant, its file or its line."""
    rows = with_schema(subfleet.results, polars_schema(RESULT_COLUMNS.values())).filter(which)
    tag = pl.when(is_named_by_line(subfleet.audit.readings)).then("coupling").otherwise("axis_id")
    return rows.select(pl.struct("machine", *NAMEPLATE, tag=tag).hash()).collect().to_series()


def _places(scope: Scope) -> Iterator[tuple[str, Scope]]:
    yield from ((plant, Scope.named([plant], ())) for plant in sorted(scope.plants))
    yield from ((file, Scope.named((), [file])) for file in sorted(scope.files))


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


_RETIRE = 'coupling-audit retire "{name}"'
_SPELT_OTHERWISE = Text(
    "The fleet also has the plant “{name}”, which this list spells otherwise, so its axes count "
    f"twice. Keep to one spelling, and take the other out with: {_RETIRE}",
    "Im Bestand steht auch das Werk „{name}“, das diese Liste anders schreibt; seine Achsen zählen "
    f"daher doppelt. Bei einer Schreibweise bleiben und die andere entfernen mit: {_RETIRE}",
)
_DOUBLED = Text(
    "Most axes of “{name}” are in this audit too, so the fleet counts them twice. If they are "
    f"other machines, give each list its own plant. If it was renamed or merged, run: {_RETIRE}",
    "Die meisten Achsen von „{name}“ stehen auch in dieser Prüfung und zählen im Bestand doppelt. "
    "Sind es andere Maschinen, jeder Liste ihr eigenes Werk geben. Wurde umbenannt oder "
    f"zusammengeführt: {_RETIRE}",
)
_GONE = Text(
    "The list {earlier} is gone from its folder. The fleet keeps “{name}” as it was last audited. "
    f"Put the list back, or run: {_RETIRE}",
    "Die Liste {earlier} fehlt in ihrem Ordner. Der Bestand behält „{name}“ wie zuletzt geprüft. "
    f"Die Liste zurücklegen, oder: {_RETIRE}",
)
_GONE_WITH_ITS_AXES = Text(
    "The list {earlier} is gone from its folder, so “{name}” has lost its axes. Unless you meant "
    "that, put it back and run again.",
    "Die Liste {earlier} fehlt in ihrem Ordner, daher hat „{name}“ ihre Achsen verloren. Falls "
    "nicht gewollt, sie zurücklegen und erneut prüfen.",
)
_NOT_IN_LIST = Text(
    "The list no longer has the plant “{name}”. The fleet keeps it as it was last audited. Check "
    f"that the export is whole, or run: {_RETIRE}",
    "Die Liste enthält das Werk „{name}“ nicht mehr. Der Bestand behält es wie zuletzt geprüft. "
    f"Prüfen, ob der Export vollständig ist, oder: {_RETIRE}",
)
_OTHER_SHEET = Text(
    "This audit replaces the axes of {earlier} with those of another sheet. To keep both, name "
    "each sheet with a --sheet of its own in one call.",
    "Diese Prüfung ersetzt die Achsen aus {earlier} durch die eines anderen Blatts. Um beide zu "
    "behalten, jedes Blatt im selben Aufruf mit einem eigenen --sheet angeben.",
)
_SAME_FILE_NAME = Text(
    "This audit replaces the axes of {earlier}, since that list has the same file name and names "
    "no plant. To keep both, audit each with its own plant, as in --set plant=North.",
    "Diese Prüfung ersetzt die Achsen aus {earlier}, da jene Liste denselben Dateinamen hat und "
    "kein Werk nennt. Um beide zu behalten, jede mit eigenem Werk prüfen: --set plant=Nord.",
)
_SAME_PLANT = Text(
    "This audit replaces the plant “{name}”, and lacks most of the axes that {earlier} gave it. To "
    "keep both lists, name them in one call.",
    "Diese Prüfung ersetzt das Werk „{name}“; ihr fehlen die meisten Achsen, die {earlier} dafür "
    "enthielt. Um beide Listen zu behalten, sie im selben Aufruf angeben.",
)
