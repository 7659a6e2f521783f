from dataclasses import replace

import polars as pl
import pytest

from flows.catalog.diff import DIFF_SCHEMA, diff_catalogs
from flows.catalog.load import load_catalog

OLD = load_catalog()
GS19 = "ROTEX GS 19 98ShA 2.5"


def changed(rows, where, **values):
    chosen = pl.all_horizontal(pl.col(name) == value for name, value in where.items())
    return rows.with_columns(
        pl.when(chosen).then(pl.lit(value)).otherwise(name).alias(name)
        for name, value in values.items()
    )


def with_part(**values):
    return replace(OLD, parts=changed(OLD.parts, {"part_id": GS19}, **values))


def test_equal_catalogs_have_no_difference():
    assert diff_catalogs(OLD, OLD).equals(DIFF_SCHEMA.to_frame())


def test_a_changed_figure_hides_the_change_of_source_that_comes_with_it():
    assert diff_catalogs(OLD, with_part(rated_torque_nm=17.0, source="letter")).rows() == [
        (GS19, "rated_torque_nm", "21", "17", f"{GS19}: rated torque 21 → 17 Nm")
    ]
    assert diff_catalogs(OLD, with_part(source="letter"))["column_name"].to_list() == ["source"]


@pytest.mark.parametrize(
    ("values", "english", "german"),
    [
        (
            {"rated_torque_nm": 21.0000001},
            "rated torque 21 → 21.0000001 Nm",
            "Nennmoment 21 → 21,0000001 Nm",
        ),
        (
            {"rated_torque_nm": None},
            "rated torque 21 Nm → not published",
            "Nennmoment 21 Nm → nicht angegeben",
        ),
        (
            {"max_speed_rpm": 9550.0},
            "maximum speed not published → 9550 rpm",
            "Maximaldrehzahl nicht angegeben → 9550 1/min",
        ),
        ({"discontinued": True}, "discontinued", "abgekündigt"),
        ({"backlash_free": False}, "backlash-free yes → no", "Spielfrei ja → nein"),
        ({"method": "jakob"}, 'method "ktr_servo" → "jakob"', 'Verfahren "ktr_servo" → "jakob"'),
    ],
)
def test_words(values, english, german):
    for language, words in (("en", english), ("de", german)):
        changes = diff_catalogs(OLD, with_part(**values), language)
        assert changes["description"].to_list() == [f"{GS19}: {words}"]


def test_a_part_that_comes_or_goes_is_one_change_with_all_its_grip():
    fewer = replace(OLD, parts=OLD.parts.remove(part_id=GS19))
    assert diff_catalogs(OLD, fewer).rows() == [
        (GS19, "part_id", GS19, None, f"{GS19}: no longer in the catalog")
    ]
    assert diff_catalogs(fewer, OLD).rows() == [
        (GS19, "part_id", None, GS19, f"{GS19}: added to the catalog")
    ]


def test_grip_goes_to_every_variant_and_to_the_keyed_twin():
    row = {"series": "ROTEX GS", "size": "19", "hub": "2.5", "bore_mm": 14}
    was = OLD.grip.filter(**row)["friction_torque_nm"].item()
    changes = diff_catalogs(OLD, replace(OLD, grip=changed(OLD.grip, row, friction_torque_nm=1.5)))
    users = OLD.parts.filter(pl.col("hub").is_in(["2.5", "2.6"]), series="ROTEX GS", size="19")
    assert changes["name"].to_list() == users["part_id"].to_list()
    assert f"{GS19}: grip on Ø14 {was:g} → 1.5 Nm" in changes["description"]


def test_a_removed_grip_row_of_one_variant_touches_that_variant_alone():
    row = OLD.grip.filter(series="TOOLFLEX", size="30", variant="M").head(1)
    fewer = replace(OLD, grip=OLD.grip.join(row, row.columns, "anti", nulls_equal=True))
    assert diff_catalogs(OLD, fewer).select("name", "column_name", "new_value").rows() == [
        ("TOOLFLEX 30 M 2.5", "friction_torque_nm", None),
        ("TOOLFLEX 30 M 2.6", "friction_torque_nm", None),
    ]
