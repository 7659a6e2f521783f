"""What any maker's coupling must bear, for a general axis whose own is not in the catalog.

Both figures are the demand of `rated_torque` under `service_factor`, for a part with an elastomer.
"""

import polars as pl

from sizing.engine.terms import inputs_of
from sizing.methods import service_factor
from sizing.model import drive_train as train
from sizing.model import gear, machine
from sizing.model.application import is_general
from sizing.model.evaluator import Evaluator
from sizing.verdicts.verdict import finite

_demand_nm = (
    train.steady_torque_nm * service_factor.duty_factor * service_factor.plastic_temperature_factor
)


def _of_axes(evaluator: Evaluator, **figures: pl.Expr) -> pl.DataFrame:
    return evaluator.columns(inputs_of(figures.values())).select(**figures)


def needed_ratings(
    given: Evaluator, typical: Evaluator, open_rows: pl.Series, has_no_part: pl.Series
) -> pl.DataFrame:
    """`row` and the three columns of `results`. `typical` has the `open_rows` of `given`."""
    as_given = _of_axes(
        given,
        is_general=is_general,
        least_torque_nm=pl.when(_demand_nm.low > 0).then(_demand_nm.low),
        torque_on_motor_shaft_only=gear.side_is_unknown | gear.is_behind_gear,
    )[open_rows]
    likely_nm = pl.when(~machine.is_periodic.fill_null(False)).then(finite(_demand_nm.high))
    both = as_given.hstack(_of_axes(typical, typical_torque_nm=likely_nm))
    return both.with_columns(row=open_rows).filter("is_general", has_no_part[open_rows])
