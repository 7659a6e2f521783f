"""Kinds of catalog update. Each takes a catalog and some part ids, and gives another catalog."""

from dataclasses import replace

import polars as pl

_id = pl.col("part_id")


def _cells(catalog, ids, **cells):
    edited = (pl.when(_id.is_in(ids)).then(v).otherwise(n).alias(n) for n, v in cells.items())
    return replace(catalog, parts=catalog.parts.with_columns(edited))


def _scaled(factor, *names):
    return {name: pl.col(name) * factor for name in names}


def weaker(catalog, ids):
    return _cells(catalog, ids, **_scaled(0.5, "rated_torque_nm", "max_torque_nm"))


def stronger(catalog, ids):
    figures = ("rated_torque_nm", "max_torque_nm", "radial_limit_mm", "max_speed_rpm")
    return _cells(catalog, ids, **_scaled(6, *figures))


def slimmer(catalog, ids):
    return _cells(catalog, ids, **_scaled(0.7, "outer_diameter_mm", "length_mm"))


def wider_bores(catalog, ids):
    return _cells(catalog, ids, **_scaled(1.37, "bore_max_mm"), bore_min_mm=None)


def unpublished(catalog, ids):
    return _cells(catalog, ids, bore_max_mm=None, inertia_kgm2=None, note=pl.lit("In doubt"))


def discontinued(catalog, ids):
    return _cells(catalog, ids, discontinued=True)


def removed(catalog, ids):
    return replace(catalog, parts=catalog.parts.filter(~_id.is_in(ids)))


def _added(catalog, ids, **cells):
    copies = _cells(stronger(catalog, ids), ids, **cells).parts.filter(
        ~_id.is_in(catalog.parts["part_id"].implode())
    )
    return replace(catalog, parts=pl.concat([catalog.parts, copies]).sort("part_id"))


def new_variant(catalog, ids):
    return _added(catalog, ids, part_id=_id + " X", variant=pl.col("variant").fill_null("") + "X")


def new_series(catalog, ids):
    return _added(catalog, ids, part_id="EX " + _id, series=pl.lit("EX"), maker=pl.lit("Examplix"))


def other_grip(catalog, ids):
    hub = pl.struct("series", "size", "hub")
    hubs = catalog.parts.filter(_id.is_in(ids)).select(hub).to_series()
    factor = pl.when(pl.col("bore_mm") % 2 == 0).then(3).otherwise(0.4)
    is_edited = hub.is_in(hubs.implode())
    torque_nm = pl.col("friction_torque_nm") * pl.when(is_edited).then(factor).otherwise(1)
    grip = catalog.grip.filter(~is_edited | (pl.col("bore_mm") % 5 != 0)).with_columns(torque_nm)
    return replace(catalog, grip=grip)


EDITS = (
    weaker,
    stronger,
    slimmer,
    wider_bores,
    unpublished,
    discontinued,
    removed,
    new_variant,
    new_series,
    other_grip,
)
