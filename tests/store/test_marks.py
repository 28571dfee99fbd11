"""What has one of our names but not our mark is the application's, so every query asks for it."""

import re
from pathlib import Path

import pytest

from cotiles.store.names import PREFIXED_TOKENS

ROOT = Path(__file__).parents[2]
NAMES = "|".join(sorted(PREFIXED_TOKENS))
PATTERN = re.compile(
    rf"[(\[]\s*\w*\s*:\s*(?:\w+[|:&])*(?:{NAMES})\b(?:[|:&]\w+)*(?:\*[\d.]*)?(?P<rest>[^)\]]*)"
)
MARK = re.compile(r" \{\s*cotiles: true\b")


def unmarked(text):
    """The node and relationship patterns that have one of our names without the mark."""
    patterns = PATTERN.finditer(text)
    return [found[0] for found in patterns if not MARK.match(found["rest"])]


def unmarked_by_file(texts):
    assert texts
    found = {str(file.relative_to(ROOT)): unmarked(text) for file, text in texts.items()}
    return {file: patterns for file, patterns in found.items() if patterns}


@pytest.mark.parametrize(
    "query",
    [
        "MATCH (c:Community)",
        "MATCH (:Window {index: 1})",
        "MATCH (n:Team|Circle)",
        "MATCH (c:Community {id: 1, cotiles: true})",
        "MATCH ()-[steps:MERGED_INTO|SPLIT_FROM*1..3]-(:Community {cotiles: true})",
    ],
)
def test_a_pattern_that_does_not_begin_with_the_mark_is_found(query):
    assert len(unmarked(query)) == 1


def test_every_shipped_query_asks_for_the_mark():
    files = {*ROOT.glob("cypher/**/*.cypher"), ROOT / "cypher/bloom/perspective.json"}
    # These two look for the application's use of our names, before the first install.
    files -= {
        ROOT / f"cypher/store/schema/count_{kind}.cypher" for kind in ("nodes", "relationships")
    }
    assert unmarked_by_file({file: file.read_text() for file in files}) == {}


def test_every_query_in_the_manual_and_the_examples_asks_for_the_mark():
    files = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.ipynb")]
    queries = {file: "\n".join(re.findall(r"MATCH .*", file.read_text())) for file in files}
    assert unmarked_by_file(queries) == {}
