"""The demo's sample: a made-up engineering forum. No handle is a person's."""

from itertools import product

from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from cotiles.synthetic.story import PlantedStory, with_story

PLAN = Plan(
    actors=480,
    group_sizes=(24, 48),
    degree=20,
    activity_spread=0.35,
    noise=0.08,
    overlap=0.08,
    drift=0.01,
    merges=2,
    splits=2,
    outliers=0.008,
    windows=8,
)

# Six labels of a group's own, then two that it shares with others.
_TOPICS = """
    kubernetes helm ingress autoscaling containers service-mesh       monitoring networking
    postgres indexes query-plans replication vacuum backups           sql performance
    react css components accessibility forms typescript               testing design
    pytorch training embeddings fine-tuning gpus transformers         python performance
    oauth passkeys encryption certificates audits secrets             networking compliance
    kafka streaming partitions consumers offsets schemas              monitoring pipelines
    android kotlin gradle push-messages app-store offline-sync        testing design
    billing invoices refunds taxes subscriptions currencies           compliance sql
    cypher graph-models shortest-paths traversals constraints imports performance pipelines
    dashboards metrics cohorts funnels experiments retention          sql python
    rust borrow-checker cargo async macros webassembly                performance testing
    search ranking synonyms autocomplete relevance stemming           python performance
    incidents on-call postmortems alerts runbooks outages             monitoring networking
    firmware sensors bluetooth batteries drivers bootloaders          testing networking
    translations locales plurals time-zones fonts right-to-left       design testing
    airflow scheduling backfills lineage warehouses data-quality      pipelines python
"""
_EVERYONES = ["how-to", "bug"]
_COLOURS = """
    amber azure bronze coral golden indigo ivory jade lilac maroon ochre olive plum
    russet sage scarlet silver slate teal umber
"""
_ANIMALS = """
    badger beaver bison crane dingo egret falcon ferret gecko heron ibex koala lemur
    lynx marmot newt otter panda puffin quail stoat tapir walrus wombat
"""


def sample() -> PlantedStory:
    """Eight months of it, with merges, splits, four outliers of each kind, and a story."""
    handles = [
        f"{colour}-{animal}" for colour, animal in product(_COLOURS.split(), _ANIMALS.split())
    ]
    topics = [line.split() + _EVERYONES for line in _TOPICS.strip().splitlines()]
    return with_story(generate(PLAN, handles, topics))
