"""Fills the templates. Whatever they print is escaped, so a user's text stays text."""

from typing import Any

import jinja2

from cotiles.display.words import counted, spelled_amount
from cotiles.explorer import links, wording
from cotiles.explorer.figures.sketch import sketch
from cotiles.explorer.figures.style import colour_of
from cotiles.scores.strength import BY_CHANCE, NO_REAL_GROUPS

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("cotiles.explorer"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(
    link=links.link,
    actor_link=links.actor_link,
    community_link=links.community_link,
    amended=links.amended,
    counted=counted,
    colour_of=colour_of,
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


def render(template: str, /, **context: Any) -> str:
    return _TEMPLATES.get_template(f"{template}.html").render(context)
