"""Every public name has a full docstring, and its example gives what it says."""

import doctest
import inspect
import re
from functools import cached_property

import pytest

import cotiles
from cotiles.pipeline.outcome import Outcome

# These change the graph that the other examples of `Graph` read.
LAST = ("Graph.forget", "Graph.forecast")


def public_things():
    """By name, each public function and class, the classes they return, and their members."""
    things = {name: getattr(cotiles, name) for name in cotiles.__all__} | {"Outcome": Outcome}
    for name, owner in list(things.items()):
        members = vars(owner) if inspect.isclass(owner) else {}
        for key, member in members.items():
            has_code = callable(member) or isinstance(member, property | cached_property)
            if has_code and not key.startswith("_"):
                things[f"{name}.{key}"] = member
    return things


THINGS = public_things()
ON_NEO4J = [name for name in THINGS if name.split(".")[0] in ("Graph", "connect", "Outcome")]


def failures(name, variables):
    """Run the example of a name among these variables, and return the report of what differed."""
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(THINGS[name]), {}, name, None, 0)
    example.globs, report = variables, []
    doctest.DocTestRunner(verbose=False).run(example, out=report.append, clear_globs=False)
    return "".join(report)


@pytest.mark.parametrize("name", THINGS)
def test_a_public_name_has_an_example_and_describes_its_parameters_and_result(name):
    thing = THINGS[name]
    text = inspect.cleandoc(thing.__doc__ or "")
    assert "\nExample:\n" in text
    assert doctest.DocTestParser().get_examples(text)
    # Users call no other constructor.
    if inspect.isfunction(thing) or thing is cotiles.Engine:
        signature = inspect.signature(thing)
        section = text.partition("\nArgs:\n")[2].partition("\n\n")[0]
        described = re.findall(r"^    \**(\w+): ", section, re.MULTILINE)
        assert described == [key for key in signature.parameters if key != "self"]
        assert ("\nReturns:\n" in text) == (signature.return_annotation is not None)


def test_every_class_of_ours_that_a_public_function_returns_is_checked_too():
    functions = filter(inspect.isfunction, THINGS.values())
    results = " ".join(repr(inspect.signature(each).return_annotation) for each in functions)
    returned = set(re.findall(r"cotiles\.[\w.]+\.(\w+)", results))
    assert {"Window", "Outcome"} <= returned <= set(THINGS)


@pytest.mark.parametrize("name", [name for name in THINGS if name not in ON_NEO4J])
def test_an_example_gives_what_it_says(name):
    variables = {}
    if name.startswith("Window."):
        failures("Window", variables)
    assert failures(name, variables) == ""


def test_the_examples_on_a_graph_give_what_they_say(database):
    others = [name for name in ON_NEO4J if name not in ("Graph", *LAST)]
    variables = {}
    assert failures("Graph", variables) == ""
    with variables["graph"]:
        report = "".join(failures(name, dict(variables)) for name in [*others, *LAST])
    assert not report, report
