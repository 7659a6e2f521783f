import polars as pl
import pytest

from flows.catalog.designations import resolve
from flows.catalog.load import load_catalog
from sizing.selection.order_codes import order_code, order_form

PARTS = load_catalog().parts


def on_shafts(parts, drive_mm, load_mm):
    return parts.with_columns(
        drive_shaft_mm=pl.lit(drive_mm, pl.Float64), load_shaft_mm=pl.lit(load_mm, pl.Float64)
    )


@pytest.mark.parametrize(
    ("part_id", "drive_mm", "load_mm", "expected"),
    [
        (
            "ROTEX GS 38 98ShA 6.0 light",
            32,
            30,
            "ROTEX GS 38 98 ShA-GS 6.0 light - Ø32 6.0 light - Ø30",
        ),
        ("RADEX-NC 21 DK 2.5", 20, 25, "RADEX-NC 21 DK 2.5 - Ø20 2.5 - Ø25"),
        ("COUNTEX 12 1.1", 6.35, None, "COUNTEX 12 1.1 - Ø6.35 1.1 - Ø?"),
        ("GCPW39", 14, 15, "GCPW39-14-15"),
        ("GCPW39", 15, 14, "GCPW39-14-15"),
        ("GCPW39", None, 14, "GCPW39-Ø?-14"),
        ("SFC-050DA2", 19, 14, "SFC-050DA2-14B-19B"),
        ("ALS-055-R", 19, None, "ALS-055-R-19B-Ø?"),
        ("REVOLEX KX-D 105 GJL", 80, 90, "REVOLEX KX-D 105 GJL - Ø80 - Ø90"),
        ("RSK 13 100 II", 28, 24, "RSK 13, hub II, DBSE 100 mm - Ø28 - Ø24"),
        ("Steelflex 1070T31 127", 48, None, "Steelflex 1070T31, DBSE 127 mm - Ø48 - Ø?"),
        ("Thomas Series 71 225", 48, 42, "Thomas Series 71 225, DBSE 127 mm - Ø48 - Ø42"),
        ("POLY-NORM 100 AZR 250", 80, 90, "POLY-NORM 100 AZR, DBSE 250 mm - Ø80 - Ø90"),
        ("AKD 60", 0.75 * 25.4, 100, "AKD 60 - Ø19.05 - Ø100"),
    ],
)
def test_order_strings(part_id, drive_mm, load_mm, expected):
    part = on_shafts(PARTS.filter(part_id=part_id), drive_mm, load_mm)
    assert part.select(order_code(order_form())).item() == expected


@pytest.mark.parametrize(
    "bores_mm", [(14, 15), (1, 2.5), (6.35, 30), (None, 15), (14, None), (None, None)]
)
def test_every_order_string_reads_back(bores_mm):
    parts = PARTS.filter(pl.col("bore_min_mm").fill_null(0) <= (bores_mm[0] or float("inf")))
    orders = on_shafts(parts, *bores_mm).select("part_id", coupling=order_code(order_form()))
    rows = orders.join(resolve(orders["coupling"], PARTS, {}), on="coupling").sort("part_id")
    assert rows.select("^.*_part_id$", "^.*_bore_mm$", "passed_over").rows() == [
        (part_id, part_id, *bores_mm, None) for part_id in parts["part_id"]
    ]


def test_order_strings_read_back_at_both_ends_of_each_bore_range():
    parts = PARTS.with_columns(drive_shaft_mm="bore_min_mm", load_shaft_mm="bore_max_mm")
    orders = parts.with_columns(coupling=order_code(order_form()))
    rows = resolve(orders["coupling"], PARTS, {}).sort("drive_part_id")
    assert (
        rows.select("drive_part_id", "drive_bore_mm", "load_bore_mm").rows()
        == parts.select("part_id", "bore_min_mm", "bore_max_mm").rows()
    )
