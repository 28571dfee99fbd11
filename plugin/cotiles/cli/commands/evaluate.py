from cotiles.analyses.arguments import Files
from cotiles.cli.experiments import Out, read_stream, show
from cotiles.display.terminal import Format, FormatOption
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings


def evaluate(
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    out: Out = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Rerun the paper's experiments: how well does outlierScore tell and foretell membership?"""
    from cotiles.experiments.evaluation import evaluate_stream
    from cotiles.experiments.exhibits import prepare_folder

    batch, settings = read_stream(files, layout, model, connection)
    if out:
        prepare_folder(out)
    show(evaluate_stream(batch, settings), form, out, "evaluate")
