"""Seeded draws for the random axes."""

from random import Random
from typing import Any


class Dice(Random):
    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def maybe(self, probability: float, value: Any) -> Any:
        return value if self.chance(probability) else None

    def one_of(self, *values: Any) -> Any:
        return self.choice(values)

    def weighted(self, weight_by_value: dict[Any, int]) -> Any:
        return self.choices(list(weight_by_value), list(weight_by_value.values()))[0]

    def around(self, value: float, lowest_share: float, highest_share: float) -> float:
        """A log-uniform share of the value, to three significant digits."""
        share = lowest_share * (highest_share / lowest_share) ** self.random()
        return float(f"{value * share:.3g}")

    def near(self, limit: float, lowest_share: float, highest_share: float) -> float:
        """As `around`, but now and then the very limit."""
        return limit if self.chance(0.06) else self.around(limit, lowest_share, highest_share)
