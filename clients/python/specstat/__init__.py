"""Is this oscillation, or this coupling between two signals, real, and did it change?

    import specstat
    result = specstat.run("power-difference/mann-whitney", channels="all", groups={"closed": closed, "open": opened})
    print(result)
    result.save("alpha.png")

`methods()` lists the methods, and `describe(method)` explains one. Both ask the server, which holds all the statistics.
"""

from typing import Any, Optional

from .client import Client
from .errors import SpecstatError, SpecstatWarning
from .result import Result

__all__ = ["Client", "Result", "SpecstatError", "SpecstatWarning", "describe", "methods", "run"]

_shared: Optional[Client] = None


def _client() -> Client:
    global _shared
    _shared = _shared or Client()
    return _shared


def run(method: str, recording: Any = None, /, **request: Any) -> Result:
    """As `Client.run`, on the server at SPECSTAT_URL, or else on one that is started here."""
    return _client().run(method, recording, **request)


def methods() -> dict[str, str]:
    """Each method's id, and the question that it answers."""
    return _client().methods()


def describe(method: str) -> str:
    """What a method does and assumes, and the fields of its request."""
    return _client().describe(method)
