"""What a link may ask for, with its limits. A page and its API route take the same."""

from typing import Annotated, Any, Literal

from pydantic import Field, StrictInt, StrictStr, field_validator, model_validator

from cotiles.errors import InputError
from cotiles.explorer.records import Item, Page, Record
from cotiles.readers.instants import instant

MOST_COMMUNITIES = 100
"""In one picture."""
LONGEST_NOTE = 2000

Text = Annotated[str, Field(max_length=200)]
CommunityId = Annotated[int, Field(ge=0, lt=2**63)]
Weight = Annotated[float, Field(ge=0, le=1)]
Sort = Literal[
    "attentionScore",
    "misfitScore",
    "outlierScore",
    "silenceImpact",
    "silenceRisk",
    "dropoutRisk",
    "communityId",
    "id",
]


class Request(Record):
    at: Text | None = Field(
        None, description="Answer as of this instant, inclusive. A date means its end, in UTC."
    )

    @field_validator("at", "since", "to", check_fields=False)
    @classmethod
    def _is_a_time(cls, at: str | None) -> str | None:
        try:
            instant(at)
        except InputError:
            raise ValueError("write a time as 2024-03-01 or 2024-03-01T09:00Z") from None
        return at

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, given: Any) -> Any:
        """A form sends its empty fields too."""
        return {key: value for key, value in given.items() if value != ""}


class Paging(Request):
    offset: int = Field(0, ge=0, le=10**9)
    limit: int = Field(25, ge=1, le=500)

    @property
    def rows(self) -> slice:
        return slice(self.offset, self.offset + self.limit)

    def page(self, items: list[Item], total: int) -> Page[Item]:
        return Page(total=total, offset=self.offset, limit=self.limit, items=items)


class FindCommunities(Paging):
    q: Text = Field("", description="An id, or a part of a name or of a label.")
    limit: int = Field(24, ge=1, le=MOST_COMMUNITIES)


class FindLanes(Paging):
    community: CommunityId | None = Field(None, description="Only this one and its relatives.")
    limit: int = Field(18, ge=1, le=MOST_COMMUNITIES)


class FindActors(Paging):
    q: Text = Field("", description="A part of an id, a top label or a reason.")
    community: CommunityId | None = Field(None, description="Only its members.")
    queued: bool = Field(False, description="Only those that need attention.")
    sort: Sort = "misfitScore"
    order: Literal["asc", "desc"] = "desc"


class RankActors(FindActors):
    """Pages lead with the one ranking, while the API keeps the order that programs rely on."""

    sort: Sort = "attentionScore"


class FindSilent(FindActors):
    sort: Literal["silenceImpact", "silenceRisk"] = "silenceImpact"


class FindChanges(Paging):
    since: Text | None = Field(
        None, alias="from", description="The earlier instant; by default a window before the later."
    )
    to: Text | None = Field(None, description="The later instant; by default `at`, or the latest.")


class Search(Request):
    q: Text = Field("", description="A part of the name or the id of an actor, label or community.")
    limit: int = Field(20, ge=1, le=MOST_COMMUNITIES, description="How many of each kind.")


class GiveVerdict(Record):
    actor: StrictStr | Annotated[StrictInt, Field(ge=-(2**63), lt=2**63)] = Field(
        description="The id, as text or as a number, whichever the graph has."
    )
    verdict: Literal["confirmed", "dismissed"] | None = Field(description="Null takes it back.")
    note: str | None = Field(None, max_length=LONGEST_NOTE, description="Replaces an earlier one.")


class OneCommunity(Request):
    community: CommunityId


class FindMembers(RankActors):
    community: CommunityId
    limit: int = Field(10, ge=1, le=500)


class OneActor(Request):
    actor: str = Field(max_length=8000, description="The id.")
    numeric: bool = Field(False, description="Where both 7 and '7' exist, the number is meant.")


class FindInteractions(OneActor, Paging):
    label: Text | None = Field(None, description="Only those that carry it.")
    community: CommunityId | None = Field(
        None, description="Only those with a contact whose primary community this is; 0 for none."
    )


class FindCircles(OneActor):
    focus: list[Text] = Field([], max_length=100, description="Only circles about one of these.")
    min_normality: float = Field(-1, ge=-1, le=1)
    min_size: int = Field(2, ge=2)
    count: int = Field(3, ge=1, le=20, description="How many circles the summary holds.")
    normality: Weight = Field(0.5, description="How much the summary values normal circles.")
    coverage: Weight = Field(0.5, description="How much it values covering the ego's contacts.")
    diversity: Weight = Field(0.5, description="How much it values different foci.")
    pick: list[int] = Field([], max_length=100, description="A summary of your own, to measure.")


class InspectCircle(FindCircles):
    circle: int | None = None
