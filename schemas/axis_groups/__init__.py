"""The columns of an axis list, group by group. `schemas.axes` puts them together."""
