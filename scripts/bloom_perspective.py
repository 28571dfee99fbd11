"""Writes the Bloom perspective that is shipped for the default names."""

import json
from pathlib import Path

from cotiles.bloom import perspective_for
from cotiles.settings.mapping import MappingSettings
from cotiles.store.schema import Schema

FILE = Path(__file__).parent.parent / "cypher" / "bloom" / "perspective.json"


def render() -> str:
    return json.dumps(perspective_for(Schema(MappingSettings())), indent=2) + "\n"


if __name__ == "__main__":
    FILE.write_text(render(), encoding="utf-8")
