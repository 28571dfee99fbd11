"""What the graph remembers of a model, on its `CotilesModel` and `CotilesCheckpoint` nodes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

from cotiles.engine.model import Model
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.store.reading.rows import Tally
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST


class Progress(BaseModel):
    """How far the writer has come. The field names, in camel case, are the stored format."""

    model_config = ConfigDict(frozen=True, alias_generator=to_camel, populate_by_name=True)

    clock: int | None = None
    """Everything up to and including this instant has been applied."""
    tally: Tally = Tally()
    """The tally of the relationships that have been applied."""
    on_wall: bool = False
    """The clock has followed the time of day, so it must not return to the latest interaction."""
    latest: int | None = None
    """The time of the latest interaction that has been applied."""
    open_window: int | None = None
    live_interactions: int = 0
    history: int | None = None
    """How many closed windows keep their scores."""
    queue_size: int | None = None
    """The setting under which they were scored."""
    drift: int = 0
    """How many more relationships lie before the kept history now than were applied there."""
    too_old: int = 0
    """How many were added or deleted there by others, and so are not reflected in the results."""
    unreadable: int = 0
    """How many relationships have a missing or unreadable time."""
    ahead: int = 0
    """How many are dated in the future, and wait for their time."""
    deleted: int = 0
    """How many this model's expiry has deleted."""
    scored: bool = False
    """Whether every result in the graph is that of the model at the clock."""
    scored_clock: int | None = None
    """The clock at the last scoring."""
    actors: int = 0
    """How many actors the graph had at the last scoring."""
    names_digest: str | None = None
    """The digest of the names with which the last scoring spelled actors and labels."""
    verdicts_digest: str | None = None
    """The digest of the verdicts that the last scoring applied."""
    misspelt_verdicts: int = 0
    """How many actors then had a `verdict` that is neither `confirmed` nor `dismissed`."""
    scorings: int = 0
    """How many scorings have begun to write."""
    rewrites: int = 0
    """How many replays have taken closed windows back."""
    verified_at: int | None = None
    """The time of day at which the last verification of the whole graph ended."""
    checksums: tuple[str, ...] = ()
    """What that verification found in the closed windows, each as `name=checksum`."""
    results_checksum: int | None = None
    """What it found in the present results. None once a step has changed them."""
    truncated: bool = False
    """Whether expired interactions were found deleted, by any model or by the user's pruning."""
    opening: tuple[int, ...] | None = None
    """The instants by which a pruning is recognised, from `pruning.opening_of`.

    It is None until they are first recorded, and empty while nothing is to be taken for a pruning.
    """
    unmended: bool = False
    """Something before the kept history was edited, and no replay could start before it."""
    inherited: bool = False
    """Whether the history was begun in format 1, whose engine a replay would not agree with."""

    @property
    def accounted(self) -> int:
        """How many relationships the graph has if none has come or gone."""
        return self.tally.rows + self.drift + self.unreadable + self.ahead

    @property
    def is_pruned(self) -> bool:
        """Whether someone other than this model has deleted expired interactions that it read."""
        return self.truncated and self.drift < 0 and not self.deleted

    @property
    def only_rebuild_starts_over(self) -> bool:
        """Whether a replay from the start is known not to give this history again."""
        return self.inherited or self.truncated or self.deleted > 0

    def stored(self) -> dict[str, Any]:
        """Return the fields as properties of the model's node."""
        return self.model_dump(mode="json", by_alias=True)


class Mark(NamedTuple):
    """A point of the stream from which it can be replayed."""

    clock: int
    tally: Tally
    window: int | None = None
    """The window that closed here, whose checkpoint is in the graph."""
    model: Model | None = None
    """A copy of the model in memory, for a mark that is no checkpoint."""


ORIGIN = Mark(EARLIEST, Tally())


@dataclass(frozen=True)
class StoredState:
    """All that the graph remembers of one model, as it was at one reading."""

    generation: str
    """An id that changes with each rebuild and each erasure."""
    mapping: MappingSettings
    settings: ModelSettings | None
    """The settings as the user gave them, or None until the first run."""
    progress: Progress
    checkpoints: list[Mark] = field(default_factory=list)
    features: tuple[str, ...] = ()
    forecast_at: int | None = None

    @property
    def clock(self) -> int | None:
        return self.progress.clock

    @property
    def open_window(self) -> int | None:
        return self.progress.open_window

    @property
    def scored_clock(self) -> int | None:
        return self.progress.scored_clock

    @property
    def revision(self) -> tuple:
        """A value that differs whenever the model does, by which a cache can be keyed."""
        return self.generation, self.progress.clock, self.progress.tally


def read_state(store: Store) -> StoredState | None:
    """Read the model's state, or return None if the model is not installed."""
    node = store.model_node()
    if node is None:
        return None
    settings = node.get("settings")
    # Only format 1 saved checkpoints without this field.
    inherited = node.get("inherited", bool(node["checkpoints"]))
    return StoredState(
        generation=node["generation"],
        mapping=MappingSettings.model_validate_json(node["mapping"]),
        settings=ModelSettings.model_validate_json(settings) if settings else None,
        progress=Progress.model_validate(node | {"inherited": inherited}),
        checkpoints=[
            Mark(clock, Tally(*tally), window)
            for window, clock, tally in sorted(node["checkpoints"])
        ],
        features=tuple(node.get("features", ())),
        forecast_at=node.get("forecastAt"),
    )


def replayable(checkpoints: list[Mark]) -> list[Mark]:
    """Return the checkpoints, with the origin first for as long as window 0 is still kept."""
    if checkpoints and checkpoints[0].window:
        return checkpoints
    return [ORIGIN, *checkpoints]
