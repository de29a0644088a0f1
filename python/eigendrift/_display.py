"""How results show themselves at a prompt and in a notebook."""

import base64
import html
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ._arguments import StrPath
from ._errors import InputError


@dataclass(frozen=True)
class Figure:
    """One of eigendrift's own figures, as the page and the command line draw it."""

    svg: str = field(repr=False)

    def save(self, path: StrPath) -> None:
        """Writes it to a file that ends in `.svg`."""
        if Path(path).suffix.lower() != ".svg":
            raise InputError(f"{path} must end in .svg; for other formats, use `plot` and matplotlib")
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_html_(self) -> str:
        # As an image, its ids cannot clash with another figure's in the same notebook.
        source = "data:image/svg+xml;base64," + base64.b64encode(self.svg.encode()).decode()
        return f'<img src="{source}" alt="A figure of the result" style="max-width: 100%">'


class Shown:
    """A result, which has a summary and figures."""

    def _text(self) -> str:
        raise NotImplementedError

    def _figures(self) -> Iterable[Figure]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "".join(c if c.isprintable() or c == "\n" else "\ufffd" for c in self._text().rstrip())

    def _repr_html_(self) -> str:
        text = f'<pre style="white-space: pre-wrap">{html.escape(repr(self))}</pre>'
        return text + "".join(figure._repr_html_() for figure in self._figures())
