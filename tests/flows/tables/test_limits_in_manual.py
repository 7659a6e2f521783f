from pathlib import Path

from flows.tables import size_limits

MANUAL = Path(__file__).parents[3] / "docs" / "files.md"


def test_the_manual_lists_each_limit_in_the_order_of_the_code():
    table = MANUAL.read_text("utf-8").partition("| What | At most |\n|---|---|\n")[2]
    listed = [line.split("|")[2].strip() for line in table.splitlines()]
    assert listed == [f"{n:,}" for name, n in vars(size_limits).items() if name.isupper()]
