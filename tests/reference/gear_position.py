"""Whether the coupling may sit behind a gear, of which a nameplate says nothing."""

from math import isclose
from typing import NamedTuple

from tests.reference.catalog import Machine
from tests.reference.coupling import Coupling, bores_in_name_mm
from tests.reference.motors import (
    Axis,
    application_of,
    is_behind_unknown_gear,
    is_gear_output,
    is_induction_motor,
    rated_torque_nm,
)
from tests.reference.readings import ROUNDING_ALLOWANCE

OVERSIZE_RATING_OVER_RATED_TORQUE = 6
LOWEST_OVERSIZE_RATING_NM = 20


class GearPosition(NamedTuple):
    side_is_unknown: bool = False
    may_be_geared: bool = False
    oversize_rating_nm: float | None = None  # The installed part's T_KN, if it is oversize.

    @property
    def is_oversize(self) -> bool:
        return self.oversize_rating_nm is not None

    @property
    def is_open(self) -> bool:
        """Whether the check `gear_position` is in review."""
        return self.may_be_geared or self.is_oversize


def gear_position(axis: Axis, machine: Machine, named: list[Coupling]) -> GearPosition:
    """Of several couplings that the designation may mean, the strongest counts."""
    is_geared = is_behind_unknown_gear(axis)
    if not _side_is_unknown(axis):
        return GearPosition(side_is_unknown=is_geared, may_be_geared=is_geared)
    names_gear = is_geared or bool(axis.get("gear_ratio")) or axis.get("application") == "gearbox"
    if machine.often_geared is False and not names_gear:
        return GearPosition(side_is_unknown=True)
    rating_nm = max((coupling.limit("rated_torque_nm").strict for coupling in named), default=0.0)
    # A rated torque that is not known may be as small as any.
    oversize_from_nm = max(
        OVERSIZE_RATING_OVER_RATED_TORQUE * (rated_torque_nm(axis) or 0.0),
        LOWEST_OVERSIZE_RATING_NM,
    )
    is_oversize = rating_nm >= oversize_from_nm * (1 - ROUNDING_ALLOWANCE)
    return GearPosition(
        side_is_unknown=True,
        may_be_geared=names_gear or bool(machine.often_geared),
        oversize_rating_nm=rating_nm if is_oversize else None,
    )


def _side_is_unknown(axis: Axis) -> bool:
    return (
        application_of(axis) == "general"
        and is_induction_motor(axis)
        and not is_gear_output(axis)
        and axis.get("upstream_ratio") is None
        and not _is_bored_for_the_motor(axis)
    )


def _is_bored_for_the_motor(axis: Axis) -> bool:
    shaft_mm = axis.get("motor_shaft_mm")
    bores_mm = bores_in_name_mm(axis.get("coupling"))
    return shaft_mm is not None and any(isclose(bore_mm, shaft_mm) for bore_mm in bores_mm)
