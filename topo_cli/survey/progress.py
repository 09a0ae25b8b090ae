"""How a long computation says what it is doing, without knowing who listens."""

from collections.abc import Callable
from contextvars import ContextVar

from topo_cli.survey.messages import Message

listener: ContextVar[Callable[[Message, float], None] | None] = ContextVar("listener", default=None)


def announce(stage: Message, done: float) -> None:
    """A stage begins, with about the fraction `done` of the whole behind it."""
    if tell := listener.get():
        tell(stage, done)
