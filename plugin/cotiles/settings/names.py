"""The files that say what people call actors and labels."""

from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field

NO_NAMES = "none"
"""In the place of a file or a property, this says that there are no such names."""


class NameSettings(BaseModel):
    """Names"""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    names: Path | None = Field(
        None, description="A file with the name of each actor. With none, a graph forgets them."
    )
    label_names: Path | None = Field(
        None, description="A file with the name of each label. With none, a graph forgets them."
    )
    name_columns: tuple[str, ...] = Field(
        (), description="In names, the column of the id and then those of the name."
    )
    label_name_columns: tuple[str, ...] = Field(
        (), description="In label_names, the column of the label and then those of the name."
    )
