"""The files that `--with` names, and how they are kept apart from the axis lists."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from flows.catalog.survey_answers import SurveyAnswers
from flows.errors import AuditError
from flows.lists.files import find_files, short_names
from flows.lists.joined.further_list import FurtherList, read_further_file
from flows.lists.joined.origins import file_name
from flows.lists.joined.survey.workbook import read_survey, survey_language
from flows.tables.records import ReadOptions


@dataclass(frozen=True)
class FurtherLists:
    files: Sequence[Path] = ()
    lists: Sequence[FurtherList] = ()
    survey_answers: SurveyAnswers = field(default_factory=dict)


NO_FURTHER_LISTS = FurtherLists()


def read_with_files(
    paths: Sequence[Path], inputs: Sequence[Path], options: ReadOptions
) -> FurtherLists:
    files, _ = find_files(paths)
    main, _ = main_files(inputs, files)
    names = map(file_name, short_names([*main, *files])[len(main) :])
    lists: list[FurtherList] = []
    answers: SurveyAnswers = {}
    for file, name in zip(files, names, strict=True):
        if written_in := survey_language(file):
            survey = read_survey(file, name, written_in, options.language)
            lists += survey.lists
            for table, rows in survey.answers.items():
                answers.setdefault(table, []).extend(rows)
        else:
            lists.append(read_further_file(file, name, options))
    return FurtherLists(files, lists, answers)


def main_files(inputs: Sequence[Path], joined: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The axis lists, and the files passed over. A folder may hold surveys and joined files too."""
    files, others = find_files(inputs)
    surveys = [file for file in files if survey_language(file)]
    if named := [file for file in surveys if file in inputs or surveys == files]:
        raise AuditError(
            f"{named[0]} is a survey, which holds answers but not the axes. Name the axis list "
            f"first, and then --with {named[0].name}."
        )
    apart, others = {file.resolve() for file in joined}, [*surveys, *others]
    main = [file for file in files if file.resolve() not in apart and file not in surveys]
    if not main:
        raise AuditError(
            f"{files[0]} is named as the axis list and with --with or --accepted. Name the list "
            "of axes first, and further lists with --with."
        )
    return main, [file for file in others if file.resolve() not in apart]
