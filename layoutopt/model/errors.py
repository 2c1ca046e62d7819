"""The errors that a user can mend. Their messages are complete sentences, fit to show as they are."""


class LayoutError(ValueError):
    """Base of every error that layoutopt raises on purpose."""

    def __init__(self, *messages: str) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n".join(self.messages)


class InputError(LayoutError):
    """A file, a value or an option is wrong."""


class RuleConflictError(LayoutError):
    """It is proved that no layout obeys all the rules."""


class NoLayoutFoundError(LayoutError):
    """No permitted layout was found in the time, though one may exist."""
