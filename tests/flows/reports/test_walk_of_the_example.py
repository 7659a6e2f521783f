"""The survey of the example list is one afternoon's work."""

from flows.reports.survey.axis_forms import walk_form
from flows.reports.survey.form import Role
from flows.reports.survey.selection import Selection


def test_the_walk_has_at_most_100_yellow_cells_and_six_for_an_axis(mill):
    yellow = (walk_form(Selection(mill), "de").roles >= Role.ASKED.value).sum_horizontal()
    assert 0 < yellow.sum() <= 100
    assert (yellow.min(), yellow.max()) == (1, 6)
