"""The settings that decide the results. A graph remembers them."""

from datetime import timedelta
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from cotiles.settings.values import DurationOrAuto, Instant
from cotiles.stream.time import AUTO

Share = Annotated[float, Field(ge=0, le=1)]

LARGEST_QUEUE = 1000
ADJUSTABLE = frozenset({"queue_size", "name_property"})
"""The settings that may change without a rebuild, since no community depends on them."""


class ModelSettings(BaseModel):
    """Model"""

    model_config = ConfigDict(frozen=True, extra="forbid")

    ttl: DurationOrAuto = Field(
        timedelta(days=60),
        description="How long an interaction stays live; inf never expires, and auto chooses "
        "from the data.",
    )
    window: DurationOrAuto = Field(
        timedelta(days=30), description="The length of a window; auto chooses from the data."
    )
    start: Instant | None = Field(
        None, description="The first window's start; by default the first interaction's midnight."
    )
    preset: Literal["robust", "paper"] = Field(
        "robust", description="The rules: robust for use, paper to reproduce the paper."
    )
    alpha: Share = Field(0.5, description="Lean communities to structure (1) or to content (0).")
    memory: float = Field(
        2.0,
        ge=0,
        le=100,
        description="In how many ttls an expired tie loses half its say in communities; 0 keeps "
        "nothing that has expired, also for changeScore.",
    )
    resolution: float = Field(
        1.0,
        ge=0.01,
        le=100,
        description="Finer or coarser communities: 2 gives about twice as many, and 0.5 half.",
    )
    weight: Share = Field(0.5, description="The weight of structure in outlierScore.")
    threshold: Share | Literal["mean"] = Field(
        0.5, description="The outlierScore above which isOutlier is true, or mean."
    )
    min_shared_labels: int = Field(
        1, ge=1, description="How many of a community's labels an edge needs to admit an actor."
    )
    queue_size: int = Field(
        20,
        ge=1,
        le=LARGEST_QUEUE,
        description="How many actors can need attention at once. Changing it needs no rebuild.",
    )

    @field_validator("ttl", "window")
    @classmethod
    def _is_positive(cls, span: timedelta) -> timedelta:
        if span != AUTO and span <= timedelta(0):
            raise ValueError("it must be longer than zero, such as 30d.")
        return span

    @field_validator("window")
    @classmethod
    def _ends(cls, span: timedelta) -> timedelta:
        if span > timedelta(days=365_000):
            raise ValueError("a window has to end. Give it 1000y or less.")
        return span
