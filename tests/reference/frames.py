"""IEC and NEMA frames, and the shafts that they stand for."""

import re

from tests.reference.catalog import Catalog, Frame
from tests.reference.readings import ROUNDING_ALLOWANCE, agreed

IEC_FRAME = re.compile(r"(?<!\d)(?P<number>\d{2,3})(?!\d)\s*(?P<length>[SML])?", re.I)
NEMA_FRAME = re.compile(r"(?<!\d)(?:(\d{3})\s*(TS|T)C?|(56)\s*(C))(?![A-Z])", re.I)
LOWEST_2_POLE_SPEED_RPM = 2000
HIGHEST_POWER_OF_IEC_56_KW = 0.18


def has_length_letter(text: str | None) -> bool:
    named = IEC_FRAME.search(text or "")
    return bool(named and named["length"])


def named_frame(text: str | None, power_kw: float | None, catalog: Catalog) -> Frame | None:
    if text is None:
        return None
    if nema := NEMA_FRAME.search(text):
        return catalog.frames.get("".join(nema.groups("")).upper())
    if text.strip() == "56":
        # Both standards have this number, and only the power tells them apart.
        if power_kw is None:
            return None
        return catalog.frames["56C" if power_kw > HIGHEST_POWER_OF_IEC_56_KW else "56"]
    iec = IEC_FRAME.search(text)
    return catalog.frames.get(iec["number"]) if iec else None


def usual_frame(rated_nm: float, speed_rpm: float, catalog: Catalog) -> Frame | None:
    """The first frame in which motors of this torque are commonly built."""
    is_2_pole = speed_rpm >= LOWEST_2_POLE_SPEED_RPM
    for frame in catalog.frames.values():
        usual_to_nm = frame.usual_to_2_pole_nm if is_2_pole else frame.usual_to_nm
        if usual_to_nm is not None and rated_nm <= usual_to_nm * (1 + ROUNDING_ALLOWANCE):
            return frame
    return None


def frame_shaft_mm(frame: Frame, speed_rpm: float | None) -> float | None:
    if speed_rpm is None:
        return agreed((frame.shaft_2_pole_mm, frame.shaft_mm))
    return frame.shaft_2_pole_mm if speed_rpm >= LOWEST_2_POLE_SPEED_RPM else frame.shaft_mm
