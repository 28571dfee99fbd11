"""How a graph is kept up to date. None of this changes what a stream gives at a given clock."""

from datetime import timedelta
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from cotiles.settings.values import Duration


class ProcessingSettings(BaseModel):
    """Processing"""

    model_config = ConfigDict(frozen=True, extra="forbid")

    clock: Literal["auto", "wall", "event"] = Field(
        "auto",
        description="Follow the time of day (wall) or the latest interaction (event). "
        "auto is event for run and for historical data, and wall for the jobs.",
    )
    lateness: Duration = Field(
        timedelta(milliseconds=500), description="How far the wall clock is held back for writers."
    )
    history: int = Field(
        12, ge=1, description="The closed windows that keep their scores and accept late data."
    )
    on_expiry: Literal["keep", "delete"] = Field(
        "keep",
        description="Keep expired relationships, or delete those that no replay needs. "
        "Checkpoints keep copies for up to eight windows more, unless memory is 0.",
    )
    verify_rows: int = Field(
        20_000, ge=1, description="About how many interactions one step of the verify job reads."
    )
    lease: Duration = Field(
        timedelta(seconds=15), description="How long a silent writer keeps others waiting."
    )

    @field_validator("lease")
    @classmethod
    def _can_be_renewed(cls, span: timedelta) -> timedelta:
        if not timedelta(seconds=1) <= span <= timedelta(days=1):
            raise ValueError("give a time from 1s to 1d.")
        return span
