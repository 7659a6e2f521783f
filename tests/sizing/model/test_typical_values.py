from functools import cache

import pytest

from flows.errors import AuditError
from flows.lists.settings import load_settings
from tests.reference.cases import read_cases
from tests.sizing.support import audit, audited, results, sample, thin_sample

BELT = read_cases("verdicts.csv")["belt-no-mass"].axis


@cache
def with_and_without(draw, seed, count):
    axes, tables = audited(draw, seed, count)
    assumed = audit([axis for axis, _ in axes], assume_typical=True)
    return tables["results"].join(assumed["results"], on="axis_index", suffix="_assumed")


@pytest.mark.parametrize("drawn", [(sample, 1, 5000), (thin_sample, 1, 1500)], ids=["full", "thin"])
def test_the_typical_verdict_is_the_verdict_under_assume_typical(drawn):
    both = with_and_without(*drawn)
    reviews = both.filter(verdict="review")
    assert set(reviews["typical_verdict"]) == {"pass", "review", "fail"}
    assert reviews["typical_verdict"].equals(reviews["verdict_assumed"])
    assert both["typical_verdict"].count() == reviews.height
    open_axes = both.filter(both["verdict"] != "pass")
    assert open_axes["typical_part_id"].equals(open_axes["recommended_part_id_assumed"])
    assert open_axes["typical_values"].equals(open_axes["typical_values_assumed"])


def test_a_failure_that_rests_on_typical_values_says_so():
    heavy, sure = results(
        [
            BELT | {"motor_peak_torque_nm": peak_nm, "load_inertia_kgm2": None}
            for peak_nm in (50.0, 500.0)
        ],
        assume_typical=True,
    )
    assert (heavy["verdict"], sure["verdict"]) == ("fail", "fail")
    assert "Load inertia ratio: 3; " in heavy["assumptions"]
    assert "fails only with the values that were assumed" in heavy["notes"]
    assert "fails only" not in (sure["notes"] or "")


def settings(tmp_path, text):
    (tmp_path / "site.toml").write_text(text, encoding="utf-8")
    return load_settings(tmp_path / "site.toml", [])


def test_a_site_can_change_the_values(tmp_path):
    site = settings(
        tmp_path, '[typical]\nambient_temp_c = "104 °F"\n[typical.other]\nstiffness_need = ""'
    )
    assert site.typical["general"] == {"ambient_temp_c": pytest.approx(40)}
    (result,) = results([BELT | {"ambient_temp_c": None}], typical=site.typical)
    assert "ambient_temp_c=40" in result["typical_values"]
    assert "stiffness_need" not in result["typical_values"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[typical]\nlead_mm = 5", "has no typical value"),
        ("[typical]\nservo_peak_ratio = 0.5", "from 1 to 100"),
        ('[typical.general]\nshock = "wild"', r"\[typical.general\]: “Shocks”"),
        ("[typical.pumps]\nshock = 1", "is no section"),
    ],
)
def test_a_bad_setting_names_its_place(tmp_path, text, message):
    with pytest.raises(AuditError, match=message):
        settings(tmp_path, text)
