"""Every check. A new one is a module here and a line in CHECKS."""

from sizing.checks import (
    bore,
    features,
    gear_position,
    grip,
    hub_form,
    max_torque,
    method_coverage,
    misalignment,
    periodic_torque,
    safety,
    shaft_gap,
    space,
    speed,
    spider_wear,
    stiffness,
    temperature,
)
from sizing.methods import METHODS

# In the order of a calculation sheet. Among equals, the first governs.
CHECKS = (
    method_coverage.METHOD,
    features.FAIL_SAFE,
    gear_position.GEAR_POSITION,
    periodic_torque.PERIODIC_TORQUE,
    *(check for method in METHODS.values() for check in method.checks),
    method_coverage.ENCODER_TORQUE,
    max_torque.STALL,
    max_torque.OVERLOAD,
    max_torque.EMERGENCY_STOP,
    grip.HUB_GRIP,
    bore.BORE,
    hub_form.KEYWAY,
    hub_form.BACKLASH,
    features.PLUG_IN,
    features.ATEX,
    spider_wear.SPIDER_WEAR,
    temperature.TEMPERATURE,
    speed.SPEED,
    misalignment.MISALIGNMENT,
    shaft_gap.SHAFT_GAP,
    space.LENGTH,
    space.DIAMETER,
    stiffness.TWIST,
    stiffness.RESONANCE,
    safety.TRIP_RANGE,
    safety.TRIP_MARGIN_CHECK,
    safety.TRIP_PROTECTION,
)

# Reported whenever they can be worked out, with or without a limit.
FIGURES = {**stiffness.DYNAMICS, **misalignment.RESTORING_FORCES_N}
