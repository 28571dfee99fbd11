"""What all parts of one view must agree on: the date in their links, and their colours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from cotiles.explorer import links
from cotiles.explorer.colours import communities_in, numbered_colour, view_colours
from cotiles.explorer.records import Overview
from cotiles.stream.interactions import ActorId

GREY = "#c9ced6"


@dataclass(frozen=True)
class Scene:
    """Figures and templates take every link and every community's colour from this.

    Attributes:
        at: The date as the address spells it, or None for the present.
        colours: The colour of each community in the view.
    """

    at: str | None = None
    colours: Mapping[int, str] = field(default_factory=dict)

    @classmethod
    def around(cls, overview: Overview, others: Sequence[object] = ()) -> Self:
        """Make the scene of a map that stands alone, with any other records shown beside it."""
        largest = [community.id for community in overview.communities.items]
        return cls(colours=view_colours(communities_in([overview, *others]), largest))

    def colour_of(self, community: int | None) -> str:
        """Return a community's colour, or grey for no community."""
        if community is None:
            return GREY
        return self.colours.get(community) or numbered_colour(community)

    def link(self, page: str, **parameters: Any) -> str:
        """Return the address of a view at this date, unless the parameters give another."""
        return links.link(page, **parameters | {"at": parameters.get("at", self.at)})

    def community_link(self, community: int) -> str:
        """Return the address of a community's page at this date."""
        return links.community_link(community, self.at)

    def actor_link(self, actor: ActorId, page: str = "actor") -> str:
        """Return the address of a view of an actor at this date."""
        return links.actor_link(actor, page, self.at)
