"""The natural frequency against openTorsion's finite elements, on the same two-mass models."""

import math
import random

import pytest

from tests.sizing.support import POSITIONING, catalog, results


def open_torsion_hz(drive_kgm2, load_kgm2, stiffness_nm_per_rad):
    opentorsion = pytest.importorskip(
        "opentorsion", reason="it needs numpy, which Wine cannot load"
    )
    spring = opentorsion.Shaft(0, 1, k=stiffness_nm_per_rad, I=0)
    disks = [opentorsion.Disk(0, I=drive_kgm2), opentorsion.Disk(1, I=load_kgm2)]
    squared, _ = opentorsion.Assembly([spring], disk_elements=disks).undamped_modal_analysis()
    return math.sqrt(max(abs(squared))) / (2 * math.pi)


def test_natural_frequency_agrees_with_open_torsion():
    rng = random.Random(7)
    published = catalog().parts.drop_nulls(["torsional_stiffness_nm_per_rad", "inertia_kgm2"])
    parts = rng.sample(published.to_dicts(), 60)
    axes = [
        POSITIONING
        | {
            "coupling": part["part_id"],
            "motor_inertia_kgm2": 10 ** rng.uniform(-5, 0),
            "load_inertia_kgm2": 10 ** rng.uniform(-5, 0),
            "moving_mass_kg": 0.0,
        }
        for part in parts
    ]
    for part, axis, result in zip(parts, axes, results(axes), strict=True):
        half_kgm2 = part["inertia_kgm2"] / 2
        expected_hz = open_torsion_hz(
            axis["motor_inertia_kgm2"] + half_kgm2,
            axis["load_inertia_kgm2"] + half_kgm2,
            part["torsional_stiffness_nm_per_rad"],
        )
        assert result["natural_frequency_hz"] == pytest.approx(expected_hz, rel=1e-6)
