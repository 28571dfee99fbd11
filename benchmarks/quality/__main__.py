"""Print the figures of docs/quality.md, and exit with 1 if one misses its target.

The peers and NMI need the `bench` extra.
"""

import argparse
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks import data
from benchmarks.quality import communities, lifecycle, outliers, strength, topics
from benchmarks.quality.streams import PLANS, known_streams
from benchmarks.quality.targets import missed
from cotiles.synthetic.generator import generate

Tables = Iterator[tuple[str, Callable[[], Iterable[dict]]]]
"""Each table's title, and how to make its rows."""


def community_tables(options: argparse.Namespace) -> Tables:
    methods = options.methods or (("robust",) if options.quick else communities.METHODS)
    for name, make in known_streams(options.data, options.seed).items():
        yield name, lambda make=make: communities.compare(make(), methods, nmi=not options.quick)


def lifecycle_tables(options: argparse.Namespace) -> Tables:
    steady, changing = (
        generate(replace(plan, seed=options.seed))
        for plan in (lifecycle.STEADY, lifecycle.CHANGING)
    )
    yield "planted-steady", lambda: [{"core actors that keep their id": lifecycle.kept_ids(steady)}]
    yield "planted-changing", lambda: lifecycle.reported_changes(changing)


def outlier_tables(options: argparse.Namespace) -> Tables:
    for name, plan in PLANS.items():
        planted = generate(replace(plan, seed=options.seed))
        yield name, lambda planted=planted: outliers.rank(*outliers.planted_case(planted))
    yield "lfr", lambda: outliers.rank(*outliers.lfr(options.seed))
    yield (
        "highschool-2013",
        lambda: outliers.rank(*outliers.rewired_pupils(options.data, options.seed)),
    )
    yield "bitcoin-otc", lambda: outliers.rank(*outliers.bitcoin(options.data))


def strength_tables(options: argparse.Namespace) -> Tables:
    yield "random", lambda: strength.random_graphs(options.seed)
    yield "planted and real", lambda: strength.streams_and_shuffles(options.data, options.seed)


def topic_tables(options: argparse.Namespace) -> Tables:
    for site in topics.SITES:
        yield site, lambda site=site: topics.largest_communities(options.data / site)


PARTS = {
    "communities": community_tables,
    "lifecycle": lifecycle_tables,
    "outliers": outlier_tables,
    "strength": strength_tables,
    "topics": topic_tables,
}


def markdown(rows: list[dict]) -> str:
    def cell(value: object) -> str:
        return f"{value:.3f}" if isinstance(value, float) else "" if value is None else str(value)

    header = list(rows[0]) if rows else ["nothing found"]
    lines = [header, ["---"] * len(header), *(map(cell, row.values()) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.quality", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument(
        "--only", nargs="+", default=[""], metavar="TEXT", help="in a stream's name"
    )
    parser.add_argument("--methods", nargs="+", choices=communities.METHODS)
    parser.add_argument("--quick", action="store_true", help="no NMI, and only robust unless asked")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--data", type=Path, default=data.FOLDER, help="the real data")
    return parser.parse_args()


def main() -> None:
    options, misses = parse_options(), []
    for part in options.parts:
        for name, make_rows in PARTS[part](options):
            if not any(text in name for text in options.only):
                continue
            print(f"## {part}: {name}\n")
            if name.startswith(("planted", "lfr", "random")) or (options.data / name).is_dir():
                rows = list(make_rows())
                misses += missed(part, name, rows)
                print(markdown(rows), end="\n\n", flush=True)
            else:
                print(f"Skipped: {data.remedy(options.data / name)}\n")
    if misses:
        raise SystemExit("\n".join(f"Missed: {miss}" for miss in misses))


if __name__ == "__main__":
    main()
