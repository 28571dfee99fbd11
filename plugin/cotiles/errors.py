"""Failures that a user can act on. Each message names the place, the cause and the remedy."""

from collections.abc import Callable, Mapping, Sequence


class CotilesError(Exception):
    """The work could not be done. The command line exits with 1.

    Every error that cotiles raises on purpose is one of these, and its message says what to do.

    Example:
        >>> import cotiles
        >>> try:
        ...     cotiles.Engine(ttl="soon")
        ... except cotiles.CotilesError as error:
        ...     print(type(error).__name__)
        InputError
    """


class InputError(CotilesError, ValueError):
    """The data, a setting or an argument is wrong. The command line exits with 2.

    Example:
        >>> import cotiles
        >>> try:
        ...     cotiles.Engine(tll="60d")
        ... except cotiles.InputError as error:
        ...     print(error)
        'tll' is not a setting. Did you mean ttl?
    """


class ChoiceError(InputError):
    """The work stopped because only the user can say which of several options is meant.

    `choices` maps each sentence that offers a way on to the names of the switches that take it.
    A setting that takes a value is written as `name=value`.
    The message spells them as Python arguments, and the command line as whole commands.
    """

    def __init__(self, problem: str, choices: Mapping[str, Sequence[str]]) -> None:
        super().__init__(problem, choices)
        self.problem, self.choices = problem, choices

    def explain(self, spell: Callable[[Sequence[str]], str]) -> str:
        """The problem and each choice, with its switches as `spell` writes them."""
        offers = [f"{offer}\n  {spell(switches)}" for offer, switches in self.choices.items()]
        return "\n".join([self.problem, *offers])

    def __str__(self) -> str:
        return self.explain(lambda switches: ", ".join(map(_as_argument, switches)))


def _as_argument(switch: str) -> str:
    name, has_value, value = switch.partition("=")
    return f"{name}={value!r}" if has_value else f"{name}=True"
