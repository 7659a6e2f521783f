import gzip
import subprocess
import sys

import pytest

from flows.errors import AuditError
from flows.tables import size_limits
from flows.tables.text_files import blocks

HEADER = "axis_id,application,motor_peak_torque_nm,note\n"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Łódź"),
        ("utf-16", "Łódź"),
        ("utf-16-le", "Łódź"),
        ("utf-16-be", "Łódź"),
        ("utf-32", "Łódź"),
        ("cp1250", "Łódź"),
        ("cp1250", "Wał"),
        ("cp1250", "śruba"),
        ("cp1250", "Plzeň Dvořák"),
        ("cp1252", "Süd Ø32 m²"),
        ("cp1252", "São Paulo à Genève"),
    ],
)
def test_encodings(table_of, encoding, name):
    table = table_of(f"{HEADER}{name},belt,5,\n".encode(encoding))
    assert (table.frame["axis_id"].item(), table.issues.height) == (name, 0)


def test_a_doubtful_code_page_is_warned_of_and_a_foreign_one_refused(read):
    doubtful = f"{HEADER}Poznań,belt,5,\n".encode("cp1250")
    assert "--encoding cp1250" in read(doubtful).issues["message"].item()
    assert read(doubtful, encoding="windows-1250").axes["axis_id"].item() == "Poznań"
    with pytest.raises(AuditError, match="--encoding"):
        read(f"{HEADER}Станок,belt,5,\n".encode("cp1251"))
    for name in ("klingon", "base64", "idna"):
        with pytest.raises(AuditError, match="encoding"):
            read(doubtful, encoding=name)


@pytest.mark.parametrize("block_bytes", [130, 2**20])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_source_row_is_the_line_that_the_user_sees(read, monkeypatch, line_end, block_bytes):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", block_bytes)
    text = (
        'List of axes\n\naxis_id,application,"Peak\ntorque",note\n,,[Nm],\n'
        'A,belt,5,"two\nlines"\n\n,-,-,\nB,belt,5,"say ""a, b"""\n'
        'C,belt,5,5" pipe\nD, belt, 5, "a, b"\nx^,belt,5,"three\n\nlines"\nF,belt,5,'
    )
    export = read(text.replace("\n", line_end))
    assert export.axes.select("source_row", "note").rows() == [
        (6, "two\nlines"),
        (10, 'say "a, b"'),
        (11, '5" pipe'),
        (12, "a, b"),
        (13, "three\n\nlines"),
        (16, None),
    ]
    assert export.issues.is_empty()


def test_a_paged_sap_list(read):
    def page(number, rows):
        rule = "-" * 30
        header = "|Achse |Anwendung|T_AS |\n|      |         |Ncm  |"
        return f"01.12.2026  Liste  {number}\n{rule}\n{header}\n|{rule}|\n{rows}\n{rule}\n"

    export = read(page(1, '|"A    |Riemen   | 1,5 |') + "\f" + page(2, "|B|Riemen|2,5|\n|*||4,0|"))
    assert export.axes.select("source_row", "axis_id", "motor_peak_torque_nm").rows() == [
        (6, '"A', 0.015),
        (13, "B", 0.025),
    ]
    ignored = ["title rows, line 1", "page headers, line 10, 11", "totals, line 14"]
    assert export.readings[0].ignored == ignored
    assert export.issues.select("source_row", "severity").rows() == [(14, "warning")]


def test_a_row_that_only_resembles_a_non_data_row_is_kept(read):
    rows = "Total,belt,5,\nList 2,belt,5,\naxis_id,belt,5,\n,,,a remark\nPage 1 of 2\nList 2\n"
    assert read(f"List 1\n{HEADER}{rows}").axes["source_row"].to_list() == [3, 4, 5, 6]


def test_a_row_of_units_is_told_from_an_axis(read):
    assert read(f"{HEADER}A,belt,Ncm,\nB,belt,5,\n").axes["axis_id"].to_list() == ["A", "B"]
    assert (
        read("Axis,Application,T_AS\nUnit,,Ncm\nB,belt,5\n").axes["motor_peak_torque_nm"].item()
        == 0.05
    )


def test_a_slipped_row_is_invalid_even_if_its_last_cell_is_empty(read):
    export = read(f"{HEADER}A,belt,5,\nB,belt,5,5,\nC,belt,5,\n,,,,x\n")
    assert export.axes["motor_peak_torque_nm"].to_list() == [5, None, 5, None]
    assert export.issues["source_row"].to_list() == [3, 5]


def test_a_separator_at_the_end_of_every_row_is_harmless(read):
    assert read(f"{HEADER}A,belt,5,,\nB,belt,5,x,\n").issues["severity"].item() == "warning"
    assert read(f"{HEADER}A,belt,5,,\nB,belt,5,x\n").issues["severity"].item() == "error"
    assert read(f"{HEADER[:-1]},\nA,belt,5,\nB,belt,5,x\n").issues.is_empty()


def test_short_rows_are_read_with_a_warning(read):
    export = read(f"{HEADER}A,belt,5,x\nB,belt,5\nC,belt,5,x\n")
    assert export.axes["problem"].count() == 0
    assert export.issues.select("source_row", "severity").rows() == [(3, "warning")]


UNUSABLE = {
    "empty": (b"", "is empty"),
    "blank": (b"\xef\xbb\xbf \r\n\r\n", "is empty"),
    "header only": (HEADER, "no rows"),
    "no header": ("A,belt,5\nB,belt,6\n", "too few columns"),
    "binary": (bytes(range(256)) * 9, "binary"),
    "compressed": (gzip.compress(HEADER.encode()), "Unpack"),
    "web page": ("<html><table><tr><td>axis_id", "web page"),
    "cut off": (f"{HEADER}A,belt,5,\nB,belt,1", "middle of line 3"),
    "cut off in quotes": (f'{HEADER}A,belt,5,"abc', "middle of line 2"),
    "cut off UTF-16": (f"{HEADER}A,belt,5,\n".encode("utf-16")[:-1], "cut off"),
    "mixed encodings": (f"{HEADER}Süd,belt,5,\n".encode() + b"S\xfcd,belt,5,\n", "line 3"),
    "ditto marks": (f'{HEADER}A,belt,5,"\nB,belt,5,"\n', "line 2: a quote"),
    "header in the middle": (f"A,belt,5,\n{HEADER}B,belt,5,\n", "line 1 looks like data"),
    "wide": ("axis_id,application" + ",x" * 1000 + "\nA,belt\n", "1,000 columns"),
    "long cell": (f"{HEADER}A,belt,5,{'x' * 100_001}\n", "line 2 has more.*100,000 characters"),
    "long number": (f"{HEADER}A,belt,{'1' * 100_001},\n", "100,000 characters"),
    "cut off Parquet": (b"PAR1\x15\x04", "damaged Parquet"),
    "cut off workbook": (b"PK\x03\x04\x14\x00", "damaged workbook"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be opened"),
}


@pytest.mark.parametrize("kind", UNUSABLE)
def test_an_unusable_file_is_refused_by_name(read, kind):
    content, words = UNUSABLE[kind]
    with pytest.raises(AuditError, match=rf"axes\.csv.*{words}"):
        read(content)


@pytest.mark.parametrize("limit", ["FILE_BYTES", "ROWS", "LINE_BYTES"])
def test_limits(read, monkeypatch, limit):
    monkeypatch.setattr(size_limits, limit, 1)
    with pytest.raises(AuditError, match="more than the limit of 1 "):
        read(f"{HEADER}A,belt,5,\nB,belt,5,\n")


def test_a_clean_file_needs_none_of_the_libraries_for_untidy_ones(tmp_path):
    (tmp_path / "a.csv").write_text("axis_id,application\nX,encoder\n")
    script = (
        "import sys; from pathlib import Path; from flows.lists.read_lists import *;"
        "read_exports([Path(sys.argv[1])], ReadOptions());"
        "assert not {'fastexcel', 'charset_normalizer', 'rapidfuzz'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True, timeout=120)
