"""Writes the column tables of docs/results.md from the definitions.

python -m tests.flows.store.manual
"""

import re
from pathlib import Path

from flows.store.views import views
from schemas.axes import AXIS_COLUMNS
from tests.flows.store.support import ROOT

PAGE = ROOT / "docs/results.md"
_TOLD_ELSEWHERE = {"run_id", "axis_index", *AXIS_COLUMNS}


def with_current_tables(page):
    comments = {view.name: view.comments for view in views(Path(), [])}

    def table(found):
        rows = comments[found[2]].items()
        lines = (f"| `{name}` | {text} |\n" for name, text in rows if name not in _TOLD_ELSEWHERE)
        return f"{found[1]}| Column | Meaning |\n|---|---|\n{''.join(lines)}"

    return re.sub(r"(<!-- columns of (\w+) -->\n)(?:\|.*\n)*", table, page)


if __name__ == "__main__":
    PAGE.write_text(with_current_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
