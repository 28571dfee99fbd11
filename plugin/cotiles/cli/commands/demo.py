"""The main job on a sample."""

from textwrap import indent
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.display.progress import progress
from cotiles.display.terminal import Format, say
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings

if TYPE_CHECKING:
    from cotiles.store.store import Store

_OWN_NAMES = "under names of the demo's own. `cotiles demo --remove` takes it out again."


def demo(
    connection: ConnectionSettings,
    beside: Annotated[
        bool, typer.Option("--beside", help="Go ahead on a NEO4J_URI that holds other data.")
    ] = False,
    explore: Annotated[
        bool, typer.Option("--open", help="Then show it in the browser, until Ctrl-C.")
    ] = False,
    remove: Annotated[bool, typer.Option("--remove", help="Delete the demo's graph.")] = False,
) -> None:
    """Run the main job on a synthetic sample, in a graph apart from your own."""
    from cotiles.pipeline import demo as graph
    from cotiles.pipeline.warm_up import compiling_ahead
    from cotiles.store.store import open_store

    connection = connection.model_copy(update={"demo": True})
    if remove:
        say("Removed the demo's graph." if graph.remove(connection) else "There is no demo here.")
        return
    say("The sample is synthetic: eight months of an invented engineering forum.")
    if not connection.uri:
        say("It goes into a local Neo4j of its own, apart from your data.")
    with compiling_ahead(), open_store(connection) as store:
        if connection.uri:
            graph.check_room(store, beside=beside)
            say(f"It goes into {store.database.place}, {_OWN_NAMES}")
        _run(store)
        _show(store)
        say()
        if explore:
            _explore(store)
        else:
            say("`cotiles demo --open` shows it in your browser.")


def _run(store: "Store") -> None:
    from cotiles.cli.loading import load_batches
    from cotiles.cli.summary import print_outcome
    from cotiles.pipeline.demo import sample_batches
    from cotiles.pipeline.processor import Processor

    load_batches(store, sample_batches())
    with (
        progress("Finding communities") as report,
        Processor(store, ModelSettings(), ProcessingSettings(), report=report) as processor,
    ):
        outcome = processor.process()
    print_outcome(outcome)


def _show(store: "Store") -> None:
    from cotiles.cli import summary as printing
    from cotiles.cli.answer import print_answer
    from cotiles.queries.summary import read_summary
    from cotiles.store.answer import run_statement

    summary = read_summary(store)
    assert summary is not None
    printing.print_summary(summary)
    _tell_story(store)
    printing.print_leads(printing.graph_leads(store, summary, ["--demo"]))
    say()
    say("All of it is in the graph, as properties that Cypher and Bloom read", style="bold")
    cypher = store.render("queries/demo").replace("`", "")  # No name of the demo needs quotes.
    say(indent(cypher, "  "), style="cyan")
    print_answer(run_statement(store, cypher, {}, write=False), Format.TABLE)
    printing.print_next([*printing.suggestions(summary, ["--demo"]), ["run", "YOUR-FILE.csv"]])


def _tell_story(store: "Store") -> None:
    from cotiles.analyses.forecast.risks import forecast_source
    from cotiles.analyses.source import GraphSource
    from cotiles.cli.story import findings
    from cotiles.store.reading.snapshots import kept_snapshots

    with progress("Forecasting who will go quiet"):
        risks = forecast_source(GraphSource(store, ModelSettings()), write=True)
        told = findings(list(kept_snapshots(store)), risks.ranked_by("silenceRisk"))
    say()
    say("What the scores found", style="bold")
    for paragraph in told:
        say(f"- {paragraph}")


def _explore(store: "Store") -> None:
    from cotiles.explorer.viewer import view

    view(store, lambda address: say(f"The explorer is at {address} until you press Ctrl-C."))
