"""The one list of the further methods, from which the rest of cotiles learns of them.

A method is a package, and a line that registers it in `analyses/__init__.py`. It holds:

- `__init__.py`, with its `METHOD`.
- `command.py`, with a function named like the package, which becomes `cotiles NAME`.
- `job.py`, with `start(store)`, which returns the function that does one run of its job.
- `api.py`, with a function named like the package, which becomes `cotiles.NAME`, and
  `on_graph(source, ...)`, which becomes `Graph.NAME`.
- `settings.py`, if it has settings. Each class named `...Settings` there is a group of them.
- `erasure.py`, if its nodes hold the ids of actors. Its `TRACES` are what `forget` erases.

`__init__.py`, `command.py` and `settings.py` are imported whenever the command line starts, so
they must not import pandas or numba at their top.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from cotiles.pipeline.extensions import declare_traces
from cotiles.settings.declarations import declare_settings
from cotiles.store.names import Names, declare_feature


@dataclass(frozen=True)
class Method:
    """What must be known of a method before any of its work is imported.

    Attributes:
        package: The full name of its package, whose last part is the method's name.
        job_purpose: What its job does, as words that complete "When to ...".
        writes: Its names in the graph. They get the prefix, and `uninstall` and `rebuild` erase
            what was written under them.
        section: The heading that its command stands under in `cotiles --help`.
        has_function: Whether there is a `cotiles.NAME`, beside `Graph.NAME`.
        may_write: Further names, in groups that are each claimed alone. It does without a group
            whose names the application uses.
    """

    package: str
    job_purpose: str
    writes: Names
    section: str = "Other methods"
    has_function: bool = True
    may_write: Mapping[str, Names] = field(default_factory=dict, hash=False)

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]

    def module(self, part: str) -> ModuleType:
        """Import one of the package's modules, such as `command`."""
        return import_module(f"{self.package}.{part}")


METHODS: dict[str, Method] = {}
"""The registered methods by name."""


def register(package: str) -> None:
    """Add the method in this package.

    The layers above this one read `METHODS`. Those below may not import it, so they are told.
    """
    method: Method = import_module(package).METHOD
    declare_feature(method.name, method.writes)
    for feature, names in method.may_write.items():
        declare_feature(feature, names)
    if find_spec(f"{package}.settings"):
        declare_settings(f"{package}.settings")
    if find_spec(f"{package}.erasure"):
        declare_traces(f"{package}.erasure")
    METHODS[method.name] = method
