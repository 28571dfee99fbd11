"""Fills the templates. Whatever they print is escaped, so a user's text stays text."""

from typing import Any

import jinja2

from cotiles.display.words import counted, spelled_amount
from cotiles.explorer import links, wording
from cotiles.explorer.colours import numbered_colour
from cotiles.explorer.figures.circles import circles_figure, focus_colour
from cotiles.explorer.figures.communities import communities_map
from cotiles.explorer.figures.contacts import contacts_wheel
from cotiles.explorer.figures.history import history_figure
from cotiles.explorer.figures.members import members_map
from cotiles.explorer.figures.sketch import sketch
from cotiles.explorer.figures.timeline import timeline_figure
from cotiles.explorer.requests import LONGEST_NOTE
from cotiles.explorer.scene import Scene
from cotiles.scores.strength import BY_CHANCE, NO_REAL_GROUPS

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("cotiles.explorer"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(
    amended=links.amended,
    counted=counted,
    numbered_colour=numbered_colour,
    focus_colour=focus_colour,
    circles_figure=circles_figure,
    communities_map=communities_map,
    contacts_wheel=contacts_wheel,
    history_figure=history_figure,
    members_map=members_map,
    timeline_figure=timeline_figure,
    LONGEST_NOTE=LONGEST_NOTE,
    sketch=sketch,
    linked=True,
    BY_CHANCE=BY_CHANCE,
    NO_REAL_GROUPS=NO_REAL_GROUPS,
)
_TEMPLATES.filters.update(
    amount=spelled_amount,
    day=wording.day,
    moment=wording.moment,
    duration=wording.duration,
    shortened=wording.shortened,
    grouped="{:,}".format,
    score="{:.2f}".format,
    percent="{:.0%}".format,
)


def render(template: str, scene: Scene, /, **context: Any) -> str:
    """Fill a template, whose links and colours are those of the scene."""
    return _TEMPLATES.get_template(f"{template}.html").render(
        context,
        scene=scene,
        link=scene.link,
        actor_link=scene.actor_link,
        community_link=scene.community_link,
        colour_of=scene.colour_of,
    )
