"""One table in random forms, and random damage to it. INGEST_ROUNDS=2000 searches for longer."""

import csv
import io
import os
import random
import re
from decimal import Decimal

import polars as pl
import pytest
import xlsxwriter

from flows.errors import AuditError
from flows.tables.text_files import blocks
from schemas.axes import AXIS_COLUMNS
from schemas.synonyms import SYNONYMS

ROUNDS = int(os.environ.get("INGEST_ROUNDS", "8"))
TABLE = {
    "machine": ["00420", "Größe; 1, 2", "M 3"],
    "axis_id": ["X", "1.030", "Z"],
    "application": ["ball_screw", "main_spindle", "belt"],
    "shaft_keyway": [True, False, None],
    "motor_peak_torque_nm": [144, 1900, 12.5],
    "motor_inertia_kgm2": [0.0108, 0.316, None],
    "moving_mass_kg": [1030, None, 1.125],
    "ambient_temp_c": [40, -10, 60],
    "starts_per_min": [60, None, 300],
    "axial_misalignment_mm": [-0.1, None, 1],
}
# Our figure times the factor, plus the offset, is the figure in that unit.
UNITS = {
    "Nm": [("Nm", 1, 0), ("Ncm", 100, 0), ("kNm", "0.001", 0)],
    "kg·m²": [("kgm2", 1, 0), ("kg cm^2", 10_000, 0), ("10^-3 kgm2", 1000, 0)],
    "kg": [("kg", 1, 0), ("t", "0.001", 0)],
    "°C": [("°C", 1, 0), ("°F", "1.8", 32)],
    "starts/min": [("/min", 1, 0), ("/h", 60, 0)],
    "mm": [("mm", 1, 0), ("µm", 1000, 0)],
}


def written_number(number, rng, decimal, thousands):
    text = f"{abs(number).normalize():,f}".translate({44: thousands, 46: decimal})
    return rng.choice([f"-{text}", f"{text}-"]) if number < 0 else text


def written_column(column, rng, marks, unit_place, stores_numbers):
    """The header, the cell in the units row, and the other cells."""
    header = rng.choice([*column.label, *column.aliases])
    header = rng.choice([header, header.upper(), f" {header.lower()} "])
    unit, factor, offset = rng.choice(UNITS.get(column.unit, [("", 1, 0)]))
    cells = []
    for value in TABLE[column.name]:
        if value is None:
            cells.append(rng.choice(["", "-", "n/a", "k.A."]))
        elif column.unit:
            number = Decimal(str(value)) * Decimal(factor) + offset
            text = written_number(number, rng, *marks)
            plain = float(number) if stores_numbers and rng.random() < 0.7 else text
            cells.append(f"{text} {unit}" if unit_place == "cell" else plain)
        else:
            cells.append(rng.choice([str(value), *SYNONYMS.get(str(value).lower(), ())]))
    if unit and unit_place == "header":
        header += rng.choice([" [{}]", " ({})", " {}"]).format(unit)
    return [header, unit if unit_place == "row" else "", *cells]


def random_marks(rng):
    return rng.choice([(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\xa0")])


def random_file(rng, marks):
    kind = rng.choice(["csv", "csv", "csv", "sap", "xlsx", "parquet"])
    unit_place = rng.choice(["header", "cell"] + ["row"] * (kind != "parquet"))
    names = rng.sample(list(TABLE), len(TABLE))
    columns = [
        written_column(AXIS_COLUMNS[n], rng, marks, unit_place, kind == "xlsx") for n in names
    ]
    content = io.BytesIO()
    if kind == "parquet":
        pl.DataFrame({column[0]: column[2:] for column in columns}).write_parquet(content)
        return content.getvalue()
    header, units, *body = map(list, zip(*columns, strict=True))
    rows = rng.choice([[], [["Achsen, Stand 1.12."], []]]) + [header] + [units] * any(units)
    for row in body:
        rows += [row, *rng.choice([[], [], [[]], [[""] * len(row)], [header]])]
    if kind == "xlsx":
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            sheet, (top, left) = book.add_worksheet(), rng.choices(range(3), k=2)
            for number, row in enumerate(rows):
                sheet.write_row(top + number, left, row)
        return content.getvalue()
    text, line_end = io.StringIO(), rng.choice(["\n", "\r\n", "\r"])
    if kind == "sap":
        lines = ("| " + " | ".join(row) + " |" if len(row) > 1 else "".join(row) for row in rows)
        text.write("".join(line + line_end + "-" * 40 + line_end for line in lines))
    else:
        separator, quoting = rng.choice(",;\t|"), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        text.write(rng.choice(["", f"sep={separator}{line_end}"]))
        csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=line_end).writerows(
            rows
        )
    try:
        return text.getvalue().encode(rng.choice(["utf-8-sig", "utf-16", "cp1252", "cp1250"]))
    except UnicodeEncodeError:
        return text.getvalue().encode()


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_any_form_gives_the_same_axes_or_a_named_ambiguity(read, monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.setattr(blocks, "BLOCK_BYTES", rng.choice([2500, 2**20]))
    marks = random_marks(rng)
    content = random_file(rng, marks)
    try:
        export = read(content)
    except AuditError as refusal:
        assert re.search(
            r'column ".*": "[1-9]\d*[.,]\d{3}\b.* is ambiguous.*--decimal', str(refusal)
        )
        export = read(content, decimal=marks[0])
    assert export.axes.select(*TABLE).to_dict(as_series=False) == TABLE
    assert export.issues.is_empty()


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_file_is_read_or_refused(read, seed):
    rng = random.Random(seed)
    content = bytearray(random_file(rng, random_marks(rng)))
    for _ in range(rng.randint(1, 4)):
        place = rng.randrange(len(content) + 1)
        patch = rng.choice([b"", b'"', b"\n", b";", b",", b"\0", b"[", b"{}", rng.randbytes(2)])
        content[place : place + rng.choice([0, len(patch), 1, 9, 200])] = patch
    try:
        export = read(bytes(content))
    except AuditError as refusal:
        assert "axes.csv" in str(refusal)
    else:
        errors = export.issues.filter(severity="error")["axis_index"]
        assert set(errors) == set(export.axes["problem"].is_not_null().arg_true())


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_no_row_is_lost_whatever_its_cells_hold(read, seed):
    rng = random.Random(seed)
    pieces = [*"\",;|\t -.0159e#\0\\'{}*=Ø°/", '""', "k6", "mm", "NaN", "belt", "\u2028", "\x85"]
    rows = [
        ";".join([f"X{n}", *("".join(rng.choices(pieces, k=rng.randrange(4))) for _ in range(4))])
        for n in range(12)
    ]
    try:
        axes = read("\n".join(["Achse;Anwendung;d1;T_AS;Notiz", *rows, ""]), decimal=".").axes
    except AuditError as refusal:
        assert "swallows" in str(refusal)
    else:
        assert axes.select("axis_id", "source_row").rows() == [(f"X{n}", n + 2) for n in range(12)]
