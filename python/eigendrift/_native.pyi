from collections.abc import Sequence
from typing import TypedDict, final, type_check_only

from ._arguments import Complexes, Named, Reals, StrPath
from ._progress import Supervision

__all__ = [
    "FEWEST_SAMPLES",
    "MOST_THREADS",
    "USELESS",
    "VERSION",
    "Run",
    "command",
    "gallery",
    "phase_colours",
    "series",
    "series_each",
    "solve",
    "sweep",
]

VERSION: str
MOST_THREADS: int
FEWEST_SAMPLES: int
USELESS: float

@final
class Run:
    def __new__(cls, text: str) -> Run: ...
    def __getnewargs__(self) -> tuple[str]: ...
    @staticmethod
    def load(path: StrPath) -> Run: ...
    def save(self, path: StrPath) -> None: ...
    def result(self) -> str: ...
    def summary(self) -> str: ...
    def link(self) -> str: ...
    def evaluate(self, function: str, mode: int, points: Reals) -> Complexes: ...
    def peak_phase(self, state: str, mode: int) -> float: ...
    def points(self) -> Reals: ...
    def grid(self, view: str) -> bytes: ...
    def support(self, view: str, nodes: int) -> list[bool]: ...
    def figure(self, names: Sequence[str], view: str, width: float, type_size: float) -> str: ...
    def response(
        self, asked: str, supervision: Supervision
    ) -> tuple[str, bytes, str, list[tuple[str, str]]]: ...
    def trajectory(self, asked: str) -> tuple[bytes, str]: ...

@type_check_only
class Swept(TypedDict):
    result: str
    runs: list[Run | None]
    notes: list[str]
    svg: str

@type_check_only
class Analysed(TypedDict):
    result: str
    summary: str
    svg: str
    names: list[str]
    time: Reals
    samples: Reals
    q: Complexes

@type_check_only
class Cells(TypedDict):
    result: str
    summary: str
    svg: str
    times: list[Reals]
    phases: list[Reals]
    time: Reals
    mean: Complexes

def solve(model: Named, request: str, supervision: Supervision) -> tuple[Run, list[str], str | None]: ...
def sweep(
    model: Named, parameter: str, values: list[float], request: str, supervision: Supervision
) -> Swept: ...
def series(table: bytes | str, reading: str, settings: str, supervision: Supervision) -> Analysed: ...
def series_each(table: bytes | str, reading: str, settings: str, supervision: Supervision) -> Cells: ...
def gallery() -> list[tuple[str, str]]: ...
def phase_colours(count: int) -> bytes: ...
def command(words: Sequence[str], interpreter: str) -> int: ...
