from pathlib import Path


def test_import_refuses_a_bad_file_before_it_reaches_for_a_graph(cli):
    Path("verdicts.csv").write_text("id,verdict\nann,maybe\n")
    outcome = cli("review", "import", "verdicts.csv")
    assert outcome.code == 2
    assert "verdicts.csv, line 2: 'maybe' is not a verdict" in outcome.err
