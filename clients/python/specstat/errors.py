from typing import Optional


class SpecstatError(Exception):
    """A refusal. The message says how to mend it; `code` is stable, and `field` is the dotted path at fault."""

    def __init__(self, message: str, code: str = "invalid-request", field: Optional[str] = None) -> None:
        super().__init__(message)
        self.code = code
        self.field = field


class SpecstatWarning(UserWarning):
    """Something that may mislead in a result, and what to do instead."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
