import codecs
import csv

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from flows.reports import results_csv
from tests.flows.reports.audits import (
    audit,
    audit_frame,
    axes,
    axes_with_own_columns,
    with_manifest,
)


def rows_of(run, separator=","):
    with (run.path / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=separator))


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    folder = tmp_path_factory.mktemp("german")
    frame = axes().with_columns(
        machine=pl.lit("Fräse; groß"), axial_misalignment_mm=-0.25, Abweichung=-1.5
    )
    text = frame.write_csv(separator=";", decimal_comma=True)
    (folder / "werk.csv").write_bytes(text.encode("cp1252"))
    return audit(folder / "werk.csv", folder / "output")


def test_a_german_list_comes_back_german_and_equal_to_the_parquet_table(german):
    results_csv.write(german)
    path = german.path / "results.csv"
    assert path.read_bytes().startswith(codecs.BOM_UTF8 + b"run_id;")
    first = rows_of(german, ";")[0]
    assert (first["machine"], first["Abweichung"]) == ("Fräse; groß", "-1,5")
    assert first["axial_misalignment_mm"] == "-0,25"
    stored = german.scan("results").collect()
    again = pl.read_csv(path, separator=";", decimal_comma=True, schema=stored.schema)
    assert_frame_equal(again, stored)


def reading(form, separator=None, decimal=None, rows=1):
    return {
        "source_file": f"{form} {decimal}",
        "format": form,
        "separator": separator,
        "decimal": decimal,
        "rows": rows,
    }


@pytest.mark.parametrize(
    ("language", "readings", "separator", "number"),
    [
        ("de", [reading("text", ",", ".")], ",", "-0.25"),
        ("en", [reading("text", ";", ".")], ";", "-0.25"),
        ("en", [reading("text", ";")], ";", "-0,25"),
        ("en", [reading("text", ",", ",")], ",", "-0,25"),
        ("en", [reading("text", "|", ",")], ";", "-0,25"),
        ("de", [reading("text", "\t", ".")], ",", "-0.25"),
        ("en", [reading("excel")], ",", "-0.25"),
        ("de", [reading("excel", decimal=".")], ";", "-0,25"),
        ("de", [reading("parquet")], ";", "-0,25"),
        ("en", [reading("text", ",", "."), reading("text", ";", ",", rows=2)], ";", "-0,25"),
        ("en", [reading("parquet", rows=9), reading("text", ";", ",")], ";", "-0,25"),
    ],
)
def test_the_convention_follows_the_input(german, language, readings, separator, number):
    results_csv.write(with_manifest(german, language=language, readings=readings))
    assert rows_of(german, separator)[0]["axial_misalignment_mm"] == number


def test_a_workbooks_own_numbers_get_the_decimal_comma_too(tmp_path):
    axes("sound").with_columns(gap=-1.5, version=pl.lit("1.10")).write_excel(tmp_path / "a.xlsx")
    (row,) = rows_of(
        audit(tmp_path / "a.xlsx", tmp_path / "out", "--lang", "de", reports="csv"), ";"
    )
    assert (row["gap"], row["version"]) == ("-1,5", "1.10")


def test_own_columns_of_any_name_and_type_hold_no_formula(tmp_path):
    frame = axes_with_own_columns().with_columns(machine=pl.lit("@lathe"))
    first, second = rows_of(audit_frame(frame, tmp_path, reports="csv"))
    assert (first["machine"], first["'=SUM(A1)"]) == ("'@lathe", "'=1+1")
    assert (first["input_*"], second["reading"]) == ("-2.5", "-0.5")
    assert (first["tags"], first["seen"]) == ('["a", "=b"]', "2024-02-29 06:30:00")
