"""The settings of `cotiles scan`."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from cotiles.settings.declarations import Flag


class ScanSettings(BaseModel):
    """Scan"""

    model_config = ConfigDict(frozen=True, extra="forbid")

    scan_method: Annotated[Literal["dscan", "genetic"], Flag("--method")] = Field(
        "dscan", description="Cluster by density, or by a genetic search for modularity."
    )
    epsilon: float | None = Field(
        None,
        gt=0,
        le=1,
        description="How similar neighbours must be; by default an average over 0.4 to 0.8.",
    )
    mu: int = Field(
        2, ge=1, description="How many similar neighbours make an actor core, itself included."
    )
