"""The method's figures for induction motors, held to the makers' tables that they come from."""

from statistics import median

from tests.reference import load_catalog
from tests.reference.cases import CASES_DIR
from tests.reference.catalog import read_rows
from tests.reference.drive_train import highest_peak_over_rated
from tests.reference.motors import usual_shaft_mm
from tests.reference.reselection import MOST_TYPICAL_UTILISATION_ON_GENERAL_AXES
from tests.reference.typical import MAINS_PEAK_OVER_RATED

MOTORS = read_rows(CASES_DIR / "induction_motors.csv")


def peak_over_rated(motor):
    return max(float(motor.get(name, 0)) for name in ("locked_rotor_ratio", "breakdown_ratio"))


def test_each_bound_on_the_peak_is_the_highest_of_its_powers():
    highest_by_bound = {}
    for motor in MOTORS:
        bound = highest_peak_over_rated(float(motor["kw"]))
        highest_by_bound[bound] = max(highest_by_bound.get(bound, 0), peak_over_rated(motor))
    assert highest_by_bound == {4.9: 4.9, 4.6: 4.6, 4.1: 4.1}
    assert highest_peak_over_rated(None) == max(map(peak_over_rated, MOTORS))


def test_the_typical_peak_is_the_median_starting_torque():
    assert median(float(motor["locked_rotor_ratio"]) for motor in MOTORS) == MAINS_PEAK_OVER_RATED


def test_an_option_in_review_bears_the_peak_of_most_motors():
    borne = MAINS_PEAK_OVER_RATED / MOST_TYPICAL_UTILISATION_ON_GENERAL_AXES["stall"]
    assert (sum(peak_over_rated(motor) <= borne for motor in MOTORS), len(MOTORS)) == (705, 796)


def test_the_usual_shaft_is_the_true_one_for_most_motors():
    catalog, excesses_mm = load_catalog(), []
    for motor in MOTORS:
        nameplate = {
            "motor_class": "mains",
            "motor_power_kw": float(motor["kw"]),
            "rated_speed_rpm": float(motor["rated_rpm"]),
        }
        true_mm = usual_shaft_mm(nameplate | {"motor_iec_frame": motor["frame"]}, catalog)
        excesses_mm.append((usual_shaft_mm(nameplate, catalog) or 0) - true_mm)
    assert excesses_mm.count(0) == 682
    assert sum(excess_mm >= 0 for excess_mm in excesses_mm) == 753
