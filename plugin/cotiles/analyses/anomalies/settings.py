"""The settings of `cotiles anomalies`."""

from pydantic import BaseModel, ConfigDict, Field


class AnomalySettings(BaseModel):
    """Anomalies"""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    object: str | None = Field(
        None,
        min_length=1,
        description="The column, or in the graph the property, that the interactions of one "
        "e-mail, paper or order share. By default each interaction is an object.",
    )
    reservoirs: int = Field(
        10, ge=2, le=100, description="How many edge samples judge each edge; more are steadier."
    )
    max_component: int | None = Field(
        None,
        ge=2,
        description="The most actors in one part of a sample, best about a group's size. "
        "By default a fifth of the actors, within 3 and 100.",
    )
    deviations: float = Field(
        2, gt=0, allow_inf_nan=False, description="The anomalyScore above which isAnomaly is true."
    )
