"""A picture of a model."""

import base64
import html
import pathlib
from dataclasses import dataclass, field

from . import _arguments
from ._errors import FileError


@dataclass(frozen=True)
class Picture:
    """An SVG file with its caption. Jupyter shows it."""

    name: str
    caption: str
    svg: str = field(repr=False)

    def save(self, path: _arguments.Path) -> None:
        """Writes the SVG file."""
        try:
            pathlib.Path(_arguments.path(path)).write_bytes(self.svg.encode())
        except OSError as error:
            raise FileError(f"{path}: {error.strerror}") from error

    def _repr_svg_(self) -> str:
        return self.svg

    def _figure(self) -> str:
        """As an image, so that the ids and styles of several pictures in one page stay apart."""
        source = "data:image/svg+xml;base64," + base64.b64encode(self.svg.encode()).decode()
        caption = html.escape(self.caption)
        return (
            f'<figure><img src="{source}" alt="{caption}" style="max-width:100%">'
            f"<figcaption>{caption}</figcaption></figure>"
        )
