"""From the plain parameters of a command or a flow to the pipeline's requests."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from flows.errors import AuditError
from flows.lists.settings import load_settings
from flows.paths import user_path
from flows.run.partition import Preferences
from flows.run.pipeline import AuditRequest, RecheckRequest
from flows.tables.records import ReadOptions
from schemas.text import Language


def audit_request(
    *,
    inputs: Sequence[str | Path],
    catalogs: Sequence[str | Path],
    output: str | Path,
    reports: Sequence[str],
    makers: Sequence[str],
    series: Sequence[str],
    language: Language,
    settings: str | Path | None,
    set_values: Sequence[str],
    sheet: str | None,
    decimal: Literal[".", ","] | None,
    encoding: str | None,
    keep: int | None,
    with_files: Sequence[str | Path] = (),
    assume_typical: bool = False,
    max_utilisation: float | None = None,
    accepted: str | Path | None = None,
) -> AuditRequest:
    if not inputs:
        raise AuditError("inputs is empty. Name at least one axis list, or a folder of them.")
    site = load_settings(user_path(settings) if settings else None, set_values)
    return AuditRequest(
        inputs=tuple(map(user_path, inputs)),
        output=user_path(output),
        catalogs=tuple(map(user_path, catalogs)),
        reports=tuple(reports),
        reading=ReadOptions(
            sheet, decimal, encoding, site.headers, site.units, site.defaults, language
        ),
        preferences=Preferences(
            tuple(makers),
            tuple(series),
            site.stock_codes,
            language,
            assume_typical,
            site.typical,
            max_utilisation,
        ),
        keep=keep,
        with_files=tuple(map(user_path, with_files)),
        accepted=user_path(accepted) if accepted else None,
    )


def recheck_request(
    *,
    catalogs: Sequence[str | Path],
    output: str | Path,
    reports: Sequence[str],
    keep: int | None,
    accepted: str | Path | None = None,
) -> RecheckRequest:
    return RecheckRequest(
        output=user_path(output),
        catalogs=tuple(map(user_path, catalogs)),
        reports=tuple(reports),
        keep=keep,
        accepted=user_path(accepted) if accepted else None,
    )
