"""The native module: plain data in, plain data out."""

from os import PathLike
from typing import TypeAlias, TypedDict, final

from ._settings import Settings

__version__: str

# The variables, and then the exponents as 32-bit words with the coefficients in hexadecimal, or the plain text.
Terms: TypeAlias = tuple[list[str], bytes, str] | tuple[list[str], str]
# Doubles with the width of a row; a file; or numbers as text.
Rows: TypeAlias = tuple[bytes, int] | str | PathLike[str] | list[list[str]]

class Part(TypedDict):
    text: str
    json: str
    certainty: str
    notes: list[str]
    is_paragraph: bool
    polynomials: list[Terms]
    latex: list[str]

class Table(TypedDict):
    records: bytes
    lengths: bytes
    json: list[str]
    certainty: str
    notes: list[str]

@final
class Input:
    @staticmethod
    def of_bytes(bytes: bytes) -> Input: ...
    @staticmethod
    def of_file(path: str | PathLike[str]) -> Input: ...
    @staticmethod
    def of_rows(values: bytes, width: int) -> Input: ...
    @staticmethod
    def of_patches(nets: list[tuple[list[int], list[list[float]], list[float]]]) -> Input: ...
    @staticmethod
    def looks_like_path(text: str) -> bool: ...

@final
class Object:
    def __new__(cls, input: Input, settings: Settings) -> Object: ...
    @property
    def variables(self) -> list[str]: ...
    @property
    def parameters(self) -> list[str]: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def is_cancelled(self) -> bool: ...
    def ask(self, query: str, rows: Rows, json: bool, settings: Settings) -> Table: ...

@final
class Ticket:
    def deliver(self, result: bytes) -> None: ...

def equations(command: str, inputs: list[Input], settings: Settings) -> list[Part]: ...
def answer(command: str, inputs: list[Input], settings: Settings) -> list[Part]: ...
def plot(input: Input, settings: Settings) -> tuple[str, bytes, list[str]]: ...
def perform(task: bytes) -> bytes: ...
def run_program(arguments: list[str]) -> int: ...
