"""Says what a candidate gave, so that a person can judge the choice."""

from typing import Any

from cotiles.display.words import counted
from cotiles.store.discovery.choice import id_key_of
from cotiles.store.discovery.properties import name_key
from cotiles.store.discovery.ranking import PathTrial, Prospect
from cotiles.store.discovery.sample import GraphSample, Properties
from cotiles.store.schema import FIRST_MILLISECONDS
from cotiles.stream.time import SECOND, to_datetime

_SHOWN_LABELS = 3
_SHOWN_LENGTH = 40


def describe(sample: GraphSample, trial: PathTrial) -> list[str]:
    """A trial's count, span, triangles and example, as a few sentences."""
    candidate = trial.candidate
    size = counted(len(trial.pairs), "match", "matches")
    if not trial.is_whole:
        size += f" in a sample of the {candidate.events:,} {candidate.event} events"
    first, last = map(_day, trial.span)
    lines = [f"{size}, from {first} to {last}.", _verdict(trial), _example(sample, trial)]
    return [line for line in (*lines, candidate.time.doubt) if line]


def _verdict(trial: PathTrial) -> str:
    reached = f"{trial.reach:,} of {counted(trial.actors, 'actor')}"
    item = trial.candidate.item_label
    if trial.prospect == Prospect.CLOSES:
        return f"{reached} are in a triangle."
    if trial.prospect == Prospect.BY_SHARING:
        return (
            f"{reached} share {counted(len(trial.shared_items), f'{item} node')}, and are paired."
        )
    if item:
        return f"No three actors share one {item} node, so it closes no triangle."
    if trial.prospect == Prospect.NEVER:
        return "It closes no triangle, since no node both sends and receives."
    return "It closes no triangle yet." if trial.is_whole else "The sample holds no triangle."


def _example(sample: GraphSample, trial: PathTrial) -> str:
    candidate, example = trial.candidate, trial.example
    if not example.get("source"):
        return ""
    ends = (candidate.item_label,) if candidate.item_label else candidate.actor_labels
    source = _name(sample, candidate.actor_labels, example["source"])
    target = _name(sample, ends, example["target"])
    text = f"For example: {source} to {target} on {_day(example['time'])}"
    if labels := example["labels"]:
        shown = labels[:_SHOWN_LABELS] if isinstance(labels, list) else [labels]
        text += f", about {', '.join(str(label)[:_SHOWN_LENGTH] for label in shown)}"
    return text + "."


def _name(sample: GraphSample, labels: tuple[str, ...], node: Properties) -> str:
    for label in labels:
        for key in (id_key_of(sample, label), name_key(sample.properties(label))):
            if key in node:
                return str(node[key])[:_SHOWN_LENGTH]
    return "a node without an id"


def _day(time: Any) -> str:
    """The day of a stored time. A value that is no time is shown as it is."""
    if type(time) in (int, float) and 0 <= time < FIRST_MILLISECONDS * 1000:
        seconds = time if time < FIRST_MILLISECONDS else time / 1000
        return f"{to_datetime(int(seconds * SECOND)):%Y-%m-%d}"
    return str(time)[:10]
