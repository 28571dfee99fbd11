"""What a view shows. The API gives the same records as JSON, under the graph's property names."""

from datetime import datetime
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field
from pydantic.alias_generators import to_camel

from cotiles.stream.display_names import shown_name
from cotiles.stream.interactions import ActorId

LABELS = 12
"""How many of a community's labels a record holds."""
MARKED_OUTLIERS = 8
RECENT_CHANGES = 4

Item = TypeVar("Item")


def _native(time: Any) -> Any:
    return time.to_native() if hasattr(time, "to_native") else time


Time = Annotated[datetime, BeforeValidator(_native)]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, alias_generator=to_camel, populate_by_name=True)


class Page(Record, Generic[Item]):
    """At most `limit` items, from `offset` on, out of `total`."""

    total: int
    offset: int
    limit: int
    items: list[Item]


class Community(Record):
    id: int
    name: str
    labels: list[str] = Field(description=f"The {LABELS} most used.")
    label_names: list[str] | None = Field(None, description="Their names, if any label has one.")
    size: int
    core_size: int
    strength: float | None = Field(
        None, description="The share of its core's ties that stay inside, beyond chance."
    )
    strength_level: str | None = Field(
        None, description="`none`, `topic`, `weak`, `clear` or `strong`."
    )
    active: bool
    born_at: Time | None = Field(description="Unknown until it is first scored.")
    ended_at: Time | None = None

    @property
    def shown_labels(self) -> list[str]:
        """Its labels as a page spells them."""
        return self.label_names or self.labels


class Actor(Record):
    """An inactive actor has no scores, and a newcomer is not ranked until the next scoring."""

    id: ActorId
    name: str | None = Field(None, description="What people call it, if it has a name.")
    community_id: int | None
    community_name: str | None
    community_role: Literal["core", "periphery", "none", "inactive"]
    community_ids: list[int]
    core_community_ids: list[int]
    attention_score: float | None = None
    attention_reason: str | None = None
    needs_attention: bool | None = Field(None, description="Whether it is in the queue.")
    attention_since: Time | None = None
    verdict: str | None = Field(None, description="`confirmed` or `dismissed`, as it is now.")
    verdict_note: str | None = None
    verdict_at: Time | None = None
    change_score: float | None = None
    misfit_score: float | None
    outlier_score: float | None
    community_focus: float | None
    label_set_match: float | None
    is_outlier: bool | None
    outlier_reason: str | None
    top_labels: list[str]
    dropout_risk: float | None = None
    dropout_reason: str | None = None
    silence_risk: float | None = None
    silence_impact: float | None = None
    silence_reason: str | None = None
    last_seen_at: Time | None = None

    @property
    def shown_name(self) -> str:
        """Its name as a page spells it, or else its id."""
        return shown_name(self.name or "") or str(self.id)


class Overlap(Record):
    community: int
    other: int
    shared: int = Field(description="How many actors are members of both.")


class Change(Record):
    """The community merged into the other, or split from it."""

    kind: Literal["merge", "split"]
    at: Time
    community_id: int
    community_name: str
    other_id: int
    other_name: str


class Totals(Record):
    actors: int = Field(description="Those with a live edge.")
    members: int = Field(description="Those in any community.")
    communities: int
    by_chance: int = Field(0, description="The communities that are no stronger than chance.")


class Overview(Record):
    clock: Time
    totals: Totals
    communities: Page[Community] = Field(description="The largest first.")
    overlaps: list[Overlap]
    outliers: list[Actor] = Field(description="The worst fits in these communities or in none.")
    queue: list[Actor] = Field(description="Of the same actors, the first that need attention.")
    changes: list[Change]


class Edge(Record):
    source: ActorId
    target: ActorId
    interactions: int


class Share(Record):
    label: str
    name: str = Field(description="The label's name, or else the label.")
    share: float = Field(description="Of the live interactions, the part that carries the label.")


class Neighbour(Record):
    """A community that shares members with another."""

    id: int
    name: str | None
    shared_members: int


class CommunityView(Record):
    community: Community
    members: list[Actor] = Field(description="The busiest of each role, and the next two lists.")
    outliers: list[ActorId] = Field(description="The members that fit worst.")
    queue: list[ActorId] = Field(description="The first members that need attention.")
    edges: list[Edge] = Field(description="The live edges between these members.")
    labels: list[Share] = Field(description="Inside the part of the core that is in `members`.")
    neighbours: list[Neighbour] = Field(description="Those that share most of its core.")
    former_members: list[Actor] = Field(
        [], description="If it has ended, some of those that it had, the core first."
    )
    changes: list[Change]


class Moment(Record):
    """The close of a window, or for the open one, the clock."""

    index: int
    at: Time
    provisional: bool = False


class Lane(Record):
    community: Community
    sizes: list[int] = Field(description="In each window, the actors whose primary one it is.")


class Flow(Record):
    """Actors who were in `source` as `window` closed, and in `target` one window later."""

    window: int
    source: int
    target: int | None
    actors: int


class Timeline(Record):
    windows: list[Moment]
    lanes: Page[Lane] = Field(
        description="Paged by size over all the windows, with relatives side by side."
    )
    flows: list[Flow] = Field(description="The notable ones between two of these lanes.")
    changes: list[Change]


class Scores(Record):
    at: Time
    attention_score: float | None = None
    misfit_score: float | None
    outlier_score: float | None
    community_id: int | None


class LabelUse(Record):
    """The part of the live interactions that carries a label."""

    label: str
    name: str = Field(description="The label's name, or else the label.")
    actor: float
    community: float


class Contacts(Record):
    """How many of an actor's contacts have this primary community, or none."""

    community: Community | None
    count: int


class ActorView(Record):
    actor: Actor
    communities: list[Community]
    history: list[Scores] = Field(description="At the close of each kept window, then now.")
    contacts: list[Contacts]
    contact_count: int = Field(description="A contact can count in several rows of `contacts`.")
    compared_with: Community | None = Field(
        description="Its primary community, or else that of most of its contacts."
    )
    labels: list[LabelUse]


class ActorInteraction(Record):
    timestamp: Time
    contact: Actor
    outgoing: bool
    labels: list[str]
    label_names: list[str] = Field(description="For each label its name, or else the label.")
    removal: bool = Field(description="It ended earlier interactions of the pair.")
    amount: float | None = Field(None, description="Null unless it has one, and that is mapped.")
    event: str | None = Field(None, description="The event that a pattern derived it from.")


class EgoCircle(Record):
    number: int
    members: list[ActorId] = Field(description="Without the ego.")
    normality: float
    internal: float
    external: float
    focus: list[str]
    x: float = Field(description="With `y`: circles that overlap more lie closer.")
    y: float


class CircleSelection(Record):
    circles: list[int]
    normality: float
    coverage: float
    diversity: float


class CirclesView(Record):
    ego: Actor
    contacts: int
    clock: Time
    foci: list[str] = Field(description="Of all the ego's circles, whatever the filter.")
    found: int = Field(description="How many circles there are, whatever the filter.")
    circles: list[EgoCircle]
    summary: CircleSelection = Field(description="The few that stand for these circles best.")
    picked: CircleSelection = Field(description="The same measures, of the circles in `pick`.")


class LastRun(Record):
    job: str
    started_at: Time
    seconds: float
    ok: bool
    error: str | None


class Status(Record):
    clock: Time | None = Field(description="Interactions up to this instant have been applied.")
    scored_at: Time | None
    verified_at: Time | None = Field(description="When the graph was last checked for edits.")
    up_to_date: bool
    lag_seconds: float | None
    backlog: int = Field(description="Interactions in the graph that have not been applied.")
    interactions: int
    live_interactions: int
    writer: str | None = Field(description="The process that holds the graph's lease.")
    settings: dict[str, Any] | None
    last_runs: list[LastRun]
    notices: list[str]
