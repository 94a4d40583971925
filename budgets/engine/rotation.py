"""Turns and angles. To the SI both are pure numbers, yet 1 rpm is 2π rad/min, and not 1 rad/min."""

from enum import IntEnum
from typing import NamedTuple


class Factor(IntEnum):
    """What a count of turns has been multiplied by."""

    NONE = 0
    UNKNOWN = 1  # a number, which may stand for 2π
    PI = 2  # the model's author converts


class Rotation(NamedTuple):
    """The powers of the turn and of the angle in a quantity."""

    turns: float = 0
    angles: float = 0
    factor: Factor = Factor.NONE

    def times(self, other: "Rotation", exponent: float = 1) -> "Rotation":
        return Rotation(
            self.turns + exponent * other.turns,
            self.angles + exponent * other.angles,
            max(self.factor, other.factor),
        )

    def plus(self, other: "Rotation") -> "Rotation":
        own = max(self, other, key=lambda each: (abs(each.angles), abs(each.turns)))
        return own._replace(factor=max(self.factor, other.factor))

    def gap(self, wanted: "Rotation") -> float:
        """The power of 2π that turns this into `wanted`, if they differ by turns for angles."""
        turns = self.turns - wanted.turns
        return turns if turns == wanted.angles - self.angles else 0


ANGLE = Rotation(angles=1)
NO_ROTATION = Rotation()
