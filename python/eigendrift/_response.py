"""What kicks, drives and changes of parameters do to a run's phase."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._arguments import Json, Reals
from ._display import Figure, Shown
from ._errors import InputError
from ._results import columns, complex_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Response(Shown):
    """The response of a run, from `Run.response`. Each curve has a value for each of `phases`.

    Attributes:
        phases: 128 of them from −π, or none if nothing oscillates.
        prc: For each state, the phase response curve: the mean advance in radians for each unit of a kick.
        curves: The columns of `phase-response.csv`, such as `error_V`, `noiseless_V`, `drift` and `diffusion`.
        mean_frequency: 2π over the mean time of one turn. It need not be ω.
        susceptibility: For each state, β: a drive ε e^(iνt) gives Q the mean ε β e^(iνt) / (iν − λ).
        sensitivity: For each parameter θ, dλ/dθ.
        result: The contents of `response.json`, with the errors of those numbers.
        figures: By their names.
    """

    phases: Reals
    prc: dict[str, Reals]
    curves: dict[str, Reals]
    mean_frequency: float
    susceptibility: dict[str, complex]
    sensitivity: dict[str, complex]
    result: Json
    figures: dict[str, Figure]
    _states: list[Json]
    _summary: str

    @classmethod
    def _of(
        cls, states: list[Json], numbers: str, table: bytes, summary: str, figures: list[tuple[str, str]]
    ) -> "Response":
        result, curves = json.loads(numbers), columns(table)
        return cls(
            phases=curves["phase"],
            prc={state["name"]: curves[f"prc_{state['name']}"] for state in states},
            curves=curves,
            mean_frequency=result["mean_frequency"]["value"],
            susceptibility={name: complex_of(it) for name, it in result["susceptibility"].items()},
            sensitivity={name: complex_of(it) for name, it in result["sensitivity"].items()},
            result=result,
            figures={name: Figure(svg) for name, svg in figures},
            _states=states,
            _summary=summary,
        )

    def plot(self, ax: "Axes | None" = None, *, state: str | None = None, **style: object) -> "Axes":
        """Draws the curve of a `state`, by default the first, with its error and the curve without noise."""
        from ._plot import draw_response

        chosen = [it for it in self._states if state in (None, it["name"])]
        if not chosen:
            raise InputError(f"there is no state `{state}`; the states are {', '.join(self.prc)}")
        if self.phases.size == 0:
            raise InputError("nothing oscillates, so there is no phase response curve")
        return draw_response(self, ax, chosen[0], style)

    def _text(self) -> str:
        warnings = (f"\nwarning: {it['message']} [{it['code']}]" for it in self.result["warnings"])
        return self._summary + "".join(warnings)

    def _figures(self) -> Iterable[Figure]:
        return list(self.figures.values())[:1]
