"""Servo motors of the built-in catalog, and induction motors by their nameplates."""

import random
from dataclasses import dataclass
from functools import cache

import polars as pl

from flows.catalog.load import load_catalog

# What follows the catalog's name in a type code: without and with a holding brake.
_ENDINGS = {
    "B&R": ("D000-3", "D200-3"),
    "Beckhoff": ("0-0000", "1-0000"),
    "Bosch Rexroth": ("-CMSG0-NNNNN-NN", "-CMSG1-NNNNN-NN"),
    "Fagor": (".E1.000", ".E1.010"),
    "Kollmorgen": ("-ANCNR-00", "-ANC2R-00"),
    "Lenze": ("-RS0B0", "-RS0P1"),
    "Mitsubishi Electric": ("", "B"),
    "Omron": ("-S2", "-BS2"),
    "SEW-Eurodrive": ("/KY/RH1M/SM1", "/BP/KY/RH1M/SB1"),
    "Siemens": ("1-1RG0", "1-1RH0"),
    "Yaskawa": ("7A21", "7A2C"),
}
# Lower-case letters in a catalog name stand for options.
_OPTIONS = {" with fan": "", "ee": "EB", "w": "0", "yz": "2"}
# Up to which continuous torque in Nm each shaft in mm is usual, where the catalog has none.
_USUAL_SHAFTS = {0.5: 8, 1: 11, 3: 14, 6: 19, 16: 24, 40: 32, 90: 38, float("inf"): 48}

# kW: the frame with 2, 4 and 6 poles.
_FRAMES = {
    0.37: ("71M", "71M", "80M"),
    0.55: ("71M", "80M", "80M"),
    0.75: ("80M", "80M", "90S"),
    1.1: ("80M", "90S", "90L"),
    1.5: ("90S", "90L", "100L"),
    2.2: ("90L", "100L", "112M"),
    3: ("100L", "100L", "132S"),
    4: ("112M", "112M", "132M"),
    5.5: ("132S", "132S", "132M"),
    7.5: ("132S", "132M", "160M"),
    11: ("160M", "160M", "160L"),
    15: ("160M", "160L", "180L"),
    18.5: ("160L", "180M", "200L"),
    22: ("180M", "180L", "200L"),
    30: ("200L", "200L", "225M"),
    37: ("200L", "225S", "250M"),
    45: ("225M", "225M", "280S"),
    55: ("250M", "250M", "280M"),
    75: ("280S", "280S"),
    90: ("280M", "280M"),
}


@dataclass(frozen=True)
class ServoMotor:
    maker: str
    series: str
    name: str
    torque_nm: float
    peak_nm: float | None
    speed_rpm: float | None
    inertia_kgm2: float | None
    shaft_mm: float
    shaft_is_published: bool

    def type_code(self, has_brake: bool) -> str:
        code = self.name
        for letters, option in _OPTIONS.items():
            code = code.replace(letters, option)
        return code + _ENDINGS.get(self.maker, ("", ""))[has_brake]


@dataclass(frozen=True)
class InductionMotor:
    power_kw: float
    poles: int
    frame: str
    shaft_mm: float

    @property
    def speed_rpm(self) -> int:
        slip = 0.055 / self.power_kw**0.33
        return 5 * round(6000 / self.poles * (1 - slip) / 5)

    @property
    def torque_nm(self) -> float:
        return 9550 * self.power_kw / self.speed_rpm

    def nameplate(self, rng: random.Random) -> dict:
        """Makers differ a little in the speed."""
        return {
            "motor_power_kw": float(self.power_kw),
            "rated_speed_rpm": float(self.speed_rpm + rng.choice([-10, -5, 0, 0, 5])),
            "motor_iec_frame": self.frame,
        }


@cache
def servo_motors() -> list[ServoMotor]:
    motors = load_catalog().motors.with_columns(
        torque_nm=pl.max_horizontal("rated_torque_nm", "stall_torque_nm")
    )
    return [
        ServoMotor(
            *(row[name] for name in ("maker", "series", "motor_id", "torque_nm")),
            *(row[name] for name in ("peak_torque_nm", "rated_speed_rpm", "inertia_kgm2")),
            shaft_mm=row["shaft_mm"]
            or next(float(mm) for nm, mm in _USUAL_SHAFTS.items() if row["torque_nm"] <= nm),
            shaft_is_published=row["shaft_mm"] is not None,
        )
        for row in motors.drop_nulls("torque_nm").sort("motor_id").to_dicts()
    ]


@cache
def induction_motors() -> list[InductionMotor]:
    shafts = {row["frame"]: row for row in load_catalog().frames.to_dicts()}
    return [
        InductionMotor(
            power_kw,
            poles,
            frame,
            shafts[frame[:-1]]["shaft_2_pole_mm" if poles == 2 else "shaft_mm"],
        )
        for power_kw, frames in _FRAMES.items()
        for poles, frame in zip((2, 4, 6), frames, strict=False)
    ]
