"""Finds the active group around an actor, or says why there is none."""

import logging
from dataclasses import dataclass, field
from datetime import timedelta
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from cotiles.analyses.active.history import live_around, nearest_time
from cotiles.analyses.active.settings import ActiveSettings
from cotiles.analyses.naming import labels_meant, named_table, names_in
from cotiles.analyses.source import GraphSource, Source, spell_time
from cotiles.engine.sparse import row_sizes
from cotiles.errors import InputError
from cotiles.methods.atac.activeness import Activity
from cotiles.methods.atac.neighbourhood import Vicinity
from cotiles.methods.atac.search import Conditions, emptied_by, relax, search
from cotiles.readers.row import read_labels
from cotiles.store.writeback.features import FeatureWriter
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import format_duration, to_datetime

_COLUMNS = ["actor", "activeness", "activities", "hops", "degree"]

log = logging.getLogger(__name__)


def find_active(
    source: Source,
    actor: ActorId,
    about: Any,
    settings: ActiveSettings,
    at: int | None = None,
    *,
    write: bool = False,
) -> pd.DataFrame:
    topics = read_labels(about)
    if not topics:
        raise InputError("There is no topic to look for. Name one or more labels: --about a,b")
    topics = labels_meant(source, topics)
    writer = source.writer("active", at) if write else None
    lookback = settings.lookback or source.settings.ttl
    moment = source.moment(at, lookback)
    question = _Question(source.find(actor), topics, settings, lookback, moment)
    answer = question.answer(source)
    for warning in filter(None, [answer.caveat, answer.reason]):
        log.warning("%s", warning)
    if writer:
        question.write(writer, answer)
    table = named_table(names_in(source), pd.DataFrame(answer.members, columns=_COLUMNS))
    table.attrs["reason"] = answer.reason
    return table


def answer_again(source: GraphSource, actor: ActorId, topics: list[str], conditions: str) -> None:
    """Answer a written question for the present. If it has no answer now, write the reason."""
    writer = source.writer("active")
    settings = ActiveSettings.model_validate_json(conditions)
    lookback = settings.lookback or source.settings.ttl
    question = _Question(actor, topics, settings, lookback, source.moment(None, lookback))
    try:
        answer = question.answer(source)
    except InputError as error:
        answer = _Answer(reason=str(error))
    question.write(writer, answer)


@dataclass(frozen=True)
class _Answer:
    members: list[dict[str, Any]] = field(default_factory=list)
    reason: str | None = None
    """Why there are none."""
    caveat: str | None = None


@dataclass(frozen=True)
class _Question:
    actor: ActorId
    topics: list[str]
    settings: ActiveSettings
    lookback: timedelta
    at: int

    def answer(self, source: Source) -> _Answer:
        settings = self.settings
        live = live_around(source, self.actor, settings.hops, self.at, self.lookback)
        if not len(live):
            return _Answer(reason=self._idle(nearest_time(source, self.actor, self.at)))
        caveat = self._unused_topics(live)
        around = Vicinity.of(live, live.actors.tolist().index(self.actor), settings.hops)
        activity = Activity.of(around, self.topics, self.at, settings)
        conditions = Conditions(settings.k, settings.min_activities, settings.min_activeness)
        rows = search(around, activity, conditions)
        if not len(rows):
            return _Answer(reason=self._emptied(around, activity, conditions), caveat=caveat)
        columns = (
            around.actors[rows],
            activity.activeness(settings.min_activities)[rows],
            activity.on_topic[rows],
            around.hops[rows],
            row_sizes(around.adjacency[rows][:, rows]),
        )
        members = [
            dict(zip(_COLUMNS, values, strict=True))
            for values in zip(*(column.tolist() for column in columns), strict=True)
        ]
        members.sort(key=lambda member: (-member["activeness"], str(member["actor"])))
        return _Answer(members, caveat=caveat)

    def write(self, writer: FeatureWriter, answer: _Answer) -> None:
        writer.write(
            "analyses/active/write",
            actor=self.actor,
            about=self.topics,
            conditions=self.settings.model_dump_json(),
            at=to_datetime(self.at),
            members=answer.members,
            reason=answer.reason,
        )

    @property
    def _reach(self) -> str:
        return f"within {self.settings.hops} hop{'s' * (self.settings.hops > 1)}"

    @property
    def _period(self) -> str:
        span = format_duration(self.lookback)
        return f"{'' if span == 'inf' else f'in the {span} '}up to {spell_time(self.at)}"

    def _idle(self, nearest: int | None) -> str:
        cause = f"No active group: {self.actor!r} has no live edge {self._period}."
        if nearest is None:
            return f"{cause} It has never interacted with another actor."
        longer = ", or a longer --lookback" if nearest < self.at else ""
        return f"{cause} Try --at {spell_time(nearest)}{longer}."

    def _unused_topics(self, live: Interactions) -> str | None:
        """A word on the topics that nobody nearby has. If that is all of them, it is an error."""
        used = _most_used(live)
        unused = [topic for topic in self.topics if topic not in used]
        if not unused:
            return None
        close = [match for topic in unused for match in get_close_matches(topic, used, n=1)]
        if close:
            remedy = f"Did you mean {_listed(close)}?"
        elif used:
            remedy = f"Their most used labels are {', '.join(map(repr, used[:5]))}."
        else:
            remedy = "Their interactions have no labels: name a column with --labels or --text."
        message = (
            f"Nobody {self._reach} of {self.actor!r} has the topic "
            f"{_listed(unused)} {self._period}. {remedy}"
        )
        if unused == self.topics:
            raise InputError(message)
        return message

    def _emptied(self, around: Vicinity, activity: Activity, asked: Conditions) -> str:
        eased = relax(around, activity, asked)
        if eased is None:
            own = _most_used(around.interactions.take(around.activities[[around.centre]].indices))
            topics = f": {_listed(own[:5])}" if own else ""
            return (
                f"No active group: {self.actor!r} itself has no activity on {_listed(self.topics)} "
                f"{self._period}, so no --min-activities lets it in. Try another --at, "
                f"a longer --lookback, or one of its topics{topics}."
            )
        failed = emptied_by(around, activity, asked)
        own_activities = activity.on_topic[around.centre]
        own_activeness = activity.activeness(asked.min_activities)[around.centre]
        cause = {
            "k": f"is in no {asked.k}-core {self._reach}",
            "min_activities": f"has {own_activities} on the topics"
            if own_activities < asked.min_activities
            else f"is in no {asked.k}-core of actors with that many activities on the topics",
            "min_activeness": f"has an activeness of {own_activeness:.3g}"
            if own_activeness < asked.min_activeness
            else f"is in no {asked.k}-core of actors who are that active",
        }[failed]
        changes = [
            _flag(eased, name) for name in eased._fields if _flag(eased, name) != _flag(asked, name)
        ]
        return (
            f"No active group under {_flag(asked, failed)}: {self.actor!r} {cause}. "
            f"There is one with {' '.join(changes)}."
        )


def _flag(conditions: Conditions, name: str) -> str:
    return f"--{name.replace('_', '-')} {getattr(conditions, name)}"


def _most_used(rows: Interactions) -> list[str]:
    uses = np.bincount(rows.label_codes)
    return rows.labels[np.argsort(-uses, kind="stable")[: np.count_nonzero(uses)]].tolist()


def _listed(labels: list[str]) -> str:
    return " or ".join(map(repr, labels))
