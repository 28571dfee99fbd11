from benchmarks.faults import Ordeal, endure
from tests.server import SHORT_LIVED


def test_faults_and_edits_among_disorderly_writers_end_as_analyze_does(killable_home):
    ordeal = Ordeal(kills=2, restarts=1, pauses=1, loans=1, edits=6, actors=120, windows=8)
    verdict = endure(ordeal, killable_home, SHORT_LIVED)
    assert verdict.differences == []
    assert verdict.compared > 500
    assert verdict.replays_for_the_last_commit > 0
    assert verdict.exit_codes == [0, 0]
