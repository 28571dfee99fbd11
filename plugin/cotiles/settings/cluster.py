"""Where the heavy work runs."""

from pydantic import BaseModel, ConfigDict, Field


class ClusterSettings(BaseModel):
    """Cluster"""

    model_config = ConfigDict(frozen=True, extra="forbid")

    scheduler: str | None = Field(
        None,
        description="A Dask scheduler for `analyze --by` and `sweep`, such as tcp://host:8786.",
    )
