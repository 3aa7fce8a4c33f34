"""Why a call has no answer."""

from __future__ import annotations

from typing import Any


class Error(Exception):
    """Why a call has no answer.

    `found` holds the equations that a search had found when it stopped, or None.
    """

    def __init__(self, message: str, found: Any = None) -> None:
        super().__init__(message)
        self.found = found or None


class NoAnswer(Error):
    """The input is valid, but has no answer."""


class BadInput(Error, ValueError):
    """The input or a keyword is malformed."""


class Limit(Error):
    """The job is past a limit on size, degree or memory."""


class Note(UserWarning):
    """How an input was read, or the like, where the result has no `notes` to say so."""
