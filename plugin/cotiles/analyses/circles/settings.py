"""How groups are assessed, and how their circles are summarised."""

import re
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from cotiles.settings.declarations import Flag


class CirclesSettings(BaseModel):
    """Circles"""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    attributes: tuple[str, ...] = Field(
        (), description="The actors' properties to use as attributes, in place of their labels."
    )
    norm: str = Field(
        "l1",
        description="The focus: l1 for the best attribute, l2 for all that help, or top-3, say.",
    )
    circle_count: Annotated[int | None, Flag("--count")] = Field(
        None, ge=1, description="How many circles to find at most; by default, those that pay."
    )
    summary: int | None = Field(
        None, ge=1, description="Show only this many groups, chosen to stand for all."
    )
    normality_weight: Annotated[float, Flag("--normality")] = Field(
        1, ge=0, description="How much a summary values normal groups."
    )
    coverage_weight: Annotated[float, Flag("--coverage")] = Field(
        1, ge=0, description="How much a summary values covering many actors."
    )
    diversity_weight: Annotated[float, Flag("--diversity")] = Field(
        1, ge=0, description="How much a summary values a different focus for each group."
    )

    @property
    def constraint(self) -> Literal["l1", "l2"] | int:
        """The norm, with top-k as the number k."""
        if self.norm.startswith("top-"):
            return int(self.norm.removeprefix("top-"))
        return "l1" if self.norm == "l1" else "l2"

    @field_validator("norm")
    @classmethod
    def _is_a_norm(cls, norm: str) -> str:
        if not re.fullmatch(r"l1|l2|top-[1-9][0-9]{0,8}", norm.lower()):
            raise ValueError(f"{norm!r} is not a norm. Give l1, l2, or top- and a number: top-3.")
        return norm.lower()

    @model_validator(mode="after")
    def _values_something(self) -> Self:
        if not self.normality_weight + self.coverage_weight + self.diversity_weight:
            raise ValueError("Give normality, coverage or diversity a weight above 0.")
        return self


class CirclesJobSettings(BaseModel):
    """The circles job"""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    circles_egos: Annotated[tuple[str, ...], Flag(None)] = Field(
        (), description="The actors whose circles the job keeps up to date."
    )
    circles_neighbourhoods: Annotated[bool, Flag(None)] = Field(
        False, description="Whether the job also writes every neighbourhood's normality."
    )
