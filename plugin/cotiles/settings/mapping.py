"""Where the interactions are in a graph that already exists. A graph remembers this."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from cotiles.settings.declarations import Flag
from cotiles.settings.names import NO_NAMES
from cotiles.settings.patterns import PathPattern, read_patterns


def _check_name(name: str) -> str:
    # Cypher reads a backslash escape even between backticks.
    if not name or "\\" in name or not name.isprintable():
        raise ValueError(f"{name!r} cannot be used as a name. Give printable text with no \\.")
    return name


Name = Annotated[str, AfterValidator(_check_name)]
TimeType = Literal["auto", "datetime", "localdatetime", "date", "seconds", "milliseconds", "text"]


class MappingSettings(BaseModel):
    """An existing graph"""

    model_config = ConfigDict(frozen=True, extra="forbid")

    actor_labels: tuple[Name, ...] = Field(
        ("Actor",), min_length=1, description="The labels of the nodes that are actors."
    )
    id_property: tuple[Name, ...] = Field(
        ("id",),
        min_length=1,
        description="The property that identifies an actor, or one for each label.",
    )
    name_property: Name = Field(
        "name", description="The property with what people call an actor, or none. It may change."
    )
    qualify_ids: bool = Field(
        False, description="Call actors Label:id, where nodes of different labels share an id."
    )
    relationship_types: tuple[Name, ...] = Field(
        ("INTERACTED",), description="The relationships that are interactions."
    )
    time_property: Name = Field("timestamp", description="The property that holds their time.")
    time_type: TimeType = Field(
        "auto", description="How times are stored; auto tells epoch seconds from ms by their size."
    )
    labels_from: Literal["property", "type"] = Field(
        "property", description="Take labels from a property, or from the relationship's type."
    )
    labels_property: Name = Field("labels", description="The property that holds their labels.")
    labels_delimiter: str | None = Field(
        None, min_length=1, description="What separates the labels, if they are stored as text."
    )
    amount_property: Name | None = Field(
        None, description="The property that holds their amount, which sets the strength of ties."
    )
    patterns: Annotated[tuple[PathPattern, ...], BeforeValidator(read_patterns), Flag(None)] = (
        Field((), description="Interactions that are [paths](patterns.md); JSON in the variable.")
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if len(self.id_property) not in (1, len(self.actor_labels)):
            raise ValueError("id_property: give one property, or one for each of actor_labels.")
        if not self.relationship_types and not self.patterns:
            raise ValueError("relationship_types: give at least one, or give [[patterns]].")
        for key in ("actor_labels", "relationship_types"):
            if len(set(getattr(self, key))) < len(getattr(self, key)):
                raise ValueError(f"{key}: give each name once.")
        if self.amount_property in (self.time_property, self.labels_property):
            raise ValueError("amount_property: give one that holds neither the time nor labels.")
        return self

    @property
    def optional_properties(self) -> dict[str, str]:
        """The property of each optional column that the interactions have, by the column's name."""
        return {"amount": self.amount_property} if self.amount_property else {}

    @property
    def display_property(self) -> str | None:
        """The property that holds the actors' names, unless there is none or it is their id."""
        is_unused = self.name_property == NO_NAMES or {self.name_property} == set(self.id_property)
        return None if is_unused else self.name_property

    @property
    def id_properties(self) -> dict[str, str]:
        """The id property of each actor label."""
        return dict(zip(self.actor_labels, self.id_property * len(self.actor_labels), strict=False))
