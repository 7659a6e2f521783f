"""Plants change at random under one survey and one nightly job.

An audit costs a second whatever its size, so forty plants live through the same few calls. The
test knows which drive stands on which line, and holds the stored runs against that.
"""

import shutil
from dataclasses import dataclass
from itertools import count
from random import Random

import pytest

from flows.cli import conclusion
from flows.store.stored_run import stored_runs
from tests.flows.store.support import call, night, write_list
from tests.flows.survey.filling import audit, survey_of

SEED, PLANTS, DRIVES = 1, 40, 3
POWERS_KW = (7.5, 11, 15, 18.5, 22)
COUPLINGS = ("ROTEX 19 92ShA", "ROTEX 24 92ShA", "ROTEX 24 98ShA", "ROTEX 38 92ShA")
EVENTS = ("sort", "rename", "motor", "coupling")
PEAK, AIR = "Peak motor torque [Nm]", "Air at the coupling [°C]"


@dataclass(eq=False)
class Drive:
    number: int
    tag: str
    power_kw: float
    coupling: str
    surveyed_kw: float | None = None

    @property
    def words(self):
        return f"Water pump at bay {self.number:03}"

    @property
    def answers(self):
        """No two drives have the same, so a stored value shows whose answer it is."""
        return {PEAK: 200 + self.number, AIR: 20 + self.number / 100}


@dataclass
class Plant:
    name: str
    has_tags: bool
    drives: list[Drive]
    is_only_sorted: bool = True
    """Since the last call that told its news."""

    def rows(self):
        for drive in self.drives:
            yield {"Plant": self.name, **({"Tag": drive.tag} if self.has_tags else {})} | {
                "Driven machine": drive.words,
                "Power kW": drive.power_kw,
                "Speed rpm": 1460,
                "Coupling": drive.coupling,
            }

    def change(self, event, dice, fresh):
        drive = dice.choice(self.drives)
        self.is_only_sorted &= event == "sort"
        if event == "sort":
            dice.shuffle(self.drives)
        elif event == "rename":
            drive.tag = f"T{next(fresh)}"
        elif event == "motor":
            drive.power_kw = dice.choice(POWERS_KW)
        else:
            drive.coupling = dice.choice(COUPLINGS)


def make_plants(dice):
    numbers = count()

    def drive(position):
        # Every plant has the same tags, and many drives are twins.
        power_kw, coupling = dice.choice(POWERS_KW[:2]), dice.choice(COUPLINGS[1::2])
        return Drive(next(numbers), f"P{position}", power_kw, coupling)

    return [
        Plant(f"Works {n}", n % 2 == 0, [drive(k) for k in range(DRIVES)]) for n in range(PLANTS)
    ]


def export(plants, folder, dice):
    """Write one list with tags and one without, and give the drive on each of their lines."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    drives = {}
    for has_tags, kind in ((True, "tagged"), (False, "untagged")):
        file = f"{kind}-{dice.choice('ab')}.csv"
        listed = [plant for plant in dice.sample(plants, PLANTS) if plant.has_tags == has_tags]
        write_list(folder / file, *(row for plant in listed for row in plant.rows()))
        lines = enumerate((drive for plant in listed for drive in plant.drives), start=2)
        drives |= {(file, line): drive for line, drive in lines}
    return drives


def fill_survey(run, drives, path):
    survey = survey_of(run)
    for header in (PEAK, AIR):
        if header not in survey.rows("Walk")[0]:
            survey.add_column("Walk", header)
    for row in survey.rows("Walk"):
        shown = " ".join(str(cell.value) for cell in row.values())
        for drive in (drive for drive in drives if drive.words in shown):
            drive.surveyed_kw = drive.power_kw
            for header, answer in drive.answers.items():
                row[header].value = answer
    return survey.save(path)


def failures(run, drives):
    """Each as its drive, coupling and check, with whether the run calls it new."""
    found = run.scan("findings").select("source_file", "source_row", "check_name", "is_new")
    return {
        (drives[file, line], drives[file, line].coupling, check): is_new
        for file, line, check, is_new in found.collect().rows()
    }


def assert_answers_stay_with_their_drives(run, drives):
    """Gives the number of drives whose answers were used."""
    used = 0
    columns = ("source_file", "source_row", "motor_peak_torque_nm", "ambient_temp_c")
    for file, line, peak_nm, air_c in run.scan("results").select(columns).collect().rows():
        drive = drives[file, line]
        assert air_c in (None, pytest.approx(drive.answers[AIR]))
        if peak_nm is not None:
            assert (peak_nm, drive.power_kw) == (drive.answers[PEAK], drive.surveyed_kw)
            used += 1
    return used


def kill(_):
    raise SystemExit(137)


def test_no_answer_strays_and_no_new_failure_goes_untold(tmp_path, monkeypatch):
    dice, fresh = Random(SEED), count()
    plants, exports, output = make_plants(dice), tmp_path / "exports", tmp_path / "output"
    drives = export(plants, exports, dice)
    baseline = audit(exports, output, survey_rows="all")
    told = set(failures(baseline, drives))
    line = ("run", exports, "--with", fill_survey(baseline, drives.values(), tmp_path / "s.xlsx"))
    has_answers = False  # Until they are told, they are news in any plant.

    for caller in ("night", *dice.sample(["killed", "hand"], 2), "night"):
        for position, plant in enumerate(plants):
            # The first few are only ever sorted, so that some plants must stay quiet.
            plant.change("sort" if position < 6 else dice.choice(EVENTS), dice, fresh)
        drives = export(plants, exports, dice)
        with monkeypatch.context() as patch:
            if caller == "killed":
                patch.setattr(conclusion, "print_summaries", kill)
            done = (call if caller == "hand" else night)(output, *line, "--keep", "1")
        run = stored_runs(output)[-1]
        assert assert_answers_stay_with_their_drives(run, drives) > PLANTS
        if caller != "night":
            continue

        now = failures(run, drives)
        untold = [is_new for failure, is_new in now.items() if failure not in told]
        assert untold
        assert all(untold)
        assert done.exit_code == 1
        alarmed = run.scan("findings").filter("is_new").collect()["plant"].to_list()
        alarmed += run.scan("losses").collect()["plant"].to_list()
        quiet = {plant.name for plant in plants if plant.is_only_sorted and has_answers}
        assert quiet.isdisjoint(alarmed)
        told, has_answers = set(now), True
        for plant in plants:
            plant.is_only_sorted = True

    assert quiet
    assert night(output, "recheck").exit_code == 0
