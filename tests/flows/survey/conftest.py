"""One plant that has an axis for each reason to visit, before and after its first survey."""

import pytest

from flows.store.stored_run import stored_runs
from tests.flows.built_once import built_once
from tests.flows.survey.filling import CASES, audit, survey_of

PLANT = CASES / "survey" / "plant.csv"
FLEX = "Examplix Flex 200"
DATA_SHEET = {
    "Kind": "tyre",
    "Hub connection": "key",
    "Backlash-free": "no",
    "Rated torque [Nm]": 2000,
    "Maximum speed [rpm]": 3600,
}
WALK = {
    "C-1": {"On the motor's shaft?": "no"},
    "C-2": {"On the motor's shaft?": "no", "If not: ratio of the gear": 20},
    "H-1": {
        "On the motor's shaft?": "yes",
        "Brake on the load's side?": "yes",
        "Starts an hour": 6,
    },
    "K-1": {"Air at the coupling [°C]": 30, "Shaft on the load's side [mm]": 60},
    "M-1": {"Name on the coupling": "ROTEX 48 92ShA", "Kind of machine": "Fan"},
    "M-2": {"Your remark": "belt drive, no coupling"},
}
ROWS = 10


@pytest.fixture(scope="session")
def walked(tmp_path_factory):
    """The folder with both runs, and with the survey that was filled in between."""

    def build(folder):
        survey = survey_of(audit(PLANT, folder / "out", survey_rows=ROWS))
        survey.add_column("Walk", "Peak motor torque [Nm]")
        survey.fill("Walk", "H-1", {"Peak motor torque [Nm]": 300})
        for name, answers in WALK.items():
            survey.fill("Walk", name, answers)
        survey.fill("Desk", "F-1, F-2", {"Peak motor torque [Nm]": 900})
        survey.fill("Couplings", FLEX, DATA_SHEET)
        audit(PLANT, folder / "out", survey.save(folder / "walk.xlsx"), survey_rows=ROWS)

    return built_once(tmp_path_factory, "survey", build)


@pytest.fixture(scope="session")
def first(walked):
    return stored_runs(walked / "out")[0]


@pytest.fixture(scope="session")
def second(walked):
    return stored_runs(walked / "out")[1]
