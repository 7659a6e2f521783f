"""The files that `--with` names, and how they are kept apart from the axis lists."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from flows.errors import AuditError
from flows.lists.files import find_files, short_names
from flows.lists.joined.further_list import FurtherList, read_further_file
from flows.lists.joined.origins import file_name
from flows.tables.reading import ReadOptions


@dataclass(frozen=True)
class FurtherLists:
    files: Sequence[Path] = ()
    lists: Sequence[FurtherList] = ()


NO_FURTHER_LISTS = FurtherLists()


def read_with_files(
    paths: Sequence[Path], inputs: Sequence[Path], options: ReadOptions
) -> FurtherLists:
    files, _ = find_files(paths)
    main, _ = main_files(inputs, files)
    names = map(file_name, short_names([*main, *files])[len(main) :])
    lists = [read_further_file(f, name, options) for f, name in zip(files, names, strict=True)]
    return FurtherLists(files, lists)


def main_files(inputs: Sequence[Path], joined: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The axis lists, and the files passed over. One that is joined may lie in an input folder."""
    files, others = find_files(inputs)
    apart = {file.resolve() for file in joined}
    main = [file for file in files if file.resolve() not in apart]
    if not main:
        raise AuditError(
            f"{files[0]} is named as the axis list and with --with or --accepted. Name the list "
            "of axes first, and further lists with --with."
        )
    return main, [file for file in others if file.resolve() not in apart]
