"""A hub that holds by friction must not slip, on either shaft.

    T_R ≥ max(T_AS, T_LS, T_B)

T_R is the torque that the hub holds on its shaft, T_AS the motor's peak, T_LS the load's peak and
T_B the motor's brake, all in Nm at the coupling. A safety coupling passes on no more than its trip
torque, which then stands in place of T_LS. On an encoder, the load torque stands in place of T_AS.

T_R comes from the maker's table. Between two listed bores it is at least the lower of their
figures, and at most the larger bore's. A cone hub is sure of less there; see
`model/grip_table.py`.

Each figure is an interval. The check passes if the highest demand is within the lowest T_R, and
fails if even the lowest demand is above the highest T_R. Anything between is in review.
"""

import polars as pl

from schemas.text import Text
from sizing.checks import grip_words as words
from sizing.checks.bore import is_within_range, rating_assures_grip, shaft_is_in_doubt
from sizing.engine.check import Check, Threshold
from sizing.engine.interval import (
    UNBOUNDED,
    Interval,
    Unknown,
    between,
    choose,
    empty_cell,
    exact,
    largest,
    smallest,
)
from sizing.engine.terms import define
from sizing.model import application
from sizing.model import drive_train as train
from sizing.model.coupling import rating_nm
from sizing.model.shock import trips_at_setting
from sizing.model.sides import DRIVE, LOAD, Side

_brake_nm = train.brake_torque_nm.map(lambda nm: nm * train.has_brake)
_driving_nm = largest(train.working_peak_nm, _brake_nm)
without_trip_nm = largest(_driving_nm, train.load_peak_torque_nm).named("grip.without_trip_nm")
with_trip_nm = largest(_driving_nm, exact(pl.col("trip_torque_nm"))).named("grip.with_trip_nm")
demand_nm = choose((trips_at_setting, with_trip_nm), otherwise=without_trip_nm).named(
    "grip_demand_nm"
)


class _Hub:
    """The hub on one side: whether it is checked, and the torque that it holds."""

    def __init__(self, side: Side) -> None:
        self.side, self.name = side, f"{side.name}_hub"
        self.is_clamp = self._holds_by("friction")
        self.is_keyed_clamp = self._holds_by("friction_key")
        self.is_setscrew = self._holds_by("setscrew")
        # A plain keyed hub cannot slip. A clamp with a key matters only where backlash would.
        self.is_checked = define(
            f"{self.name}.checked",
            self.is_clamp
            | (self.is_keyed_clamp & application.needs_no_backlash)
            | (self.is_setscrew & ~application.is_encoder),
        )
        grip_nm = self._grip_nm()
        may_slip = grip_nm.low < demand_nm.high
        self.grip_nm = grip_nm.owing_to(*(each.only_if(may_slip) for each in self._unknowns()))

    def _holds_by(self, connection: str) -> pl.Expr:
        return define(
            f"{self.name}.is_{connection}", self.side.part("hub_connection") == connection
        )

    def _grip_nm(self) -> Interval:
        """T_R, from the maker's table for this hub and shaft (`model/grip_table.py`).

        With no figure, as for set screws or an unknown shaft, the table gives 0 to unbounded.
        """
        side = self.side
        # JAKOB assures the rated torque T_KN on any bore in range. That holds where no table does.
        holds_rating = define(
            f"{self.name}.assured",
            rating_assures_grip
            & ~self.is_setscrew
            & ~side.grip("has_rows")
            & is_within_range(side),
        )
        lowest_nm = (
            pl.when(~self.is_checked)
            .then(UNBOUNDED)
            .when(holds_rating)
            .then(rating_nm.low)
            .otherwise(side.grip("low_nm"))
        )
        # Only a plain clamp can fail. Beyond its grip a key carries on, though it may wear loose.
        # Nor can one on a shaft that is known only as the motor's, while a gear may be between.
        can_fail = self.is_clamp & ~shaft_is_in_doubt(side)
        highest_nm = pl.when(can_fail).then(side.grip("high_nm")).otherwise(UNBOUNDED)
        return between(lowest_nm, highest_nm).named(f"{self.name}.T_R")

    def _unknowns(self) -> list[Unknown]:
        """What to find out where T_R is in doubt, and who knows it."""
        side = self.side
        has_shaft = side.shaft_bin_mm.is_not_null()
        is_listed = define(f"{self.name}.is_listed", side.grip("bore_mm") == side.shaft_bin_mm)
        lacks_figure = has_shaft & ~self.is_setscrew & is_listed.ne_missing(True)
        return [
            empty_cell(f"{side.name}_shaft_mm").only_if(~self.is_setscrew),
            Unknown("list", "shaft_fit", side.grip("fit_matters")),
            Unknown("catalog", "friction_torque_nm", lacks_figure),
            Unknown("maker", "key_load", self.is_keyed_clamp & has_shaft),
            Unknown("maker", "setscrew_grip", self.is_setscrew),
        ]


_drive, _load = _Hub(DRIVE), _Hub(LOAD)
drive_grip_nm, load_grip_nm = _drive.grip_nm, _load.grip_nm

# For the reason: the shaft under the weaker hub, at the best and at the worst.
for _name, _load_is_weaker in (
    ("slipping_shaft_mm", load_grip_nm.high < drive_grip_nm.high),
    ("doubtful_shaft_mm", load_grip_nm.low < drive_grip_nm.low),
):
    define(_name, pl.when(_load_is_weaker).then(LOAD.shaft_mm).otherwise(DRIVE.shaft_mm))

HUB_GRIP = Check(
    "hub_grip",
    Text("Hub grip", "Reibschluss"),
    # An encoder's coupling is checked only if its load torque is given.
    made=train.carries_torque & (_drive.is_checked | _load.is_checked),
    unit="Nm",
    demand=demand_nm,
    capacity=smallest(drive_grip_nm, load_grip_nm),
    risk="overload",
    thresholds=[Threshold("friction_torque_nm", "at_least", demand_nm.high)],
    failed=words.FAILED,
    doubtful=words.DOUBTFUL,
    steps=words.STEPS,
)
