"""The errors and assumptions gathered while reading, so that all are reported at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from layoutopt.model.errors import InputError

_MOST_ERRORS = 200


@dataclass
class Diagnostics:
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unlisted: int = 0

    def error(self, where: str, message: str) -> None:
        if len(self.errors) < _MOST_ERRORS:
            self.errors.append(f"{where}: {message}" if where else message)
        else:
            self.unlisted += 1

    def note(self, where: str, message: str) -> None:
        self.notes.append(f"{where}: {message}" if where else message)

    @contextmanager
    def at(self, where: str) -> Iterator[None]:
        """Record an InputError as belonging to this place, and carry on after the block."""
        try:
            yield
        except InputError as error:
            for message in error.messages:
                self.error(where, message)

    def raise_errors(self) -> None:
        if self.errors:
            more = [f"There are {self.unlisted:,} more errors."] if self.unlisted else []
            raise InputError(*dict.fromkeys(self.errors), *more)
