"""The coupling fits the room that there is."""

import polars as pl

from schemas.text import Text
from sizing.engine.check import Check, Threshold
from sizing.engine.interval import exact
from sizing.engine.phrases import phrase
from sizing.model.coupling import part_size


def _room_check(name: str, column: str, label: Text, too_big: Text) -> Check:
    size_mm, room_mm = part_size(column), pl.col(f"max_{name}_mm")
    return Check(
        name,
        label,
        made=room_mm.is_not_null(),
        unit="mm",
        demand=size_mm,
        capacity=exact(room_mm),
        failed=[
            phrase(
                f"{too_big.en}: {{demand}} mm, with room for {{capacity}} mm",
                f"{too_big.de}: {{demand}} mm, Platz ist für {{capacity}} mm",
            )
        ],
        doubtful=[
            phrase(
                f"{label.en} not published, and there is room for {{capacity}} mm",
                f"{label.de} nicht veröffentlicht, Platz ist für {{capacity}} mm",
            )
        ],
        steps=[phrase(f"{label.en} {{demand}} mm", f"{label.de} {{demand}} mm")],
        thresholds=[Threshold(column, "at_most", room_mm)],
    )


LENGTH = _room_check("length", "length_mm", Text("Length", "Länge"), Text("Too long", "Zu lang"))
DIAMETER = _room_check(
    "diameter", "outer_diameter_mm", Text("Diameter", "Durchmesser"), Text("Too wide", "Zu dick")
)
