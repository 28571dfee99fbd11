"""The conditions of an active group."""

from datetime import timedelta

from pydantic import BaseModel, ConfigDict, Field, field_validator

from cotiles.settings.values import Duration


class ActiveSettings(BaseModel):
    """Active group"""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    hops: int = Field(2, ge=1, le=1000, description="How far from the actor to look.")
    k: int = Field(
        2, ge=1, le=10**9, description="The least number of neighbours of a member in the group."
    )
    min_activities: int = Field(
        1, ge=1, le=10**9, description="The least number of a member's interactions on the topics."
    )
    min_activeness: float = Field(
        0.01, ge=0, le=1, description="The least activeness; the most active actor nearby has 1."
    )
    decay_base: float = Field(
        2, gt=1, description="The base of the decay's logarithm; the higher, the slower the decay."
    )
    age_unit: Duration = Field(timedelta(days=1), description="The unit of age in the decay.")
    lookback: Duration | None = Field(
        None, description="How old an interaction may be and count; by default the model's ttl."
    )

    @field_validator("age_unit", "lookback")
    @classmethod
    def _is_positive(cls, span: timedelta | None) -> timedelta | None:
        if span is not None and span <= timedelta(0):
            raise ValueError("it must be longer than zero, such as 1d.")
        return span
