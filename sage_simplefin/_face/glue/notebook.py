"""What the two kinds of Jupyter kernel make of a cell's value.

Sage's kernel asks an object for ``_rich_repr_``. Python's asks for ``_repr_latex_`` and the like,
and passagemath answers that with the LaTeX of any Sage object.
"""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..._support.work.limits import TooLarge

# Longer LaTeX fills screens, and the plain text of such an object is abridged or at least wraps.
LONGEST_TYPESET = 4_000


def in_sage_notebook(display_manager: Any) -> bool:
    """Sage's shell takes pictures and LaTeX too, by opening other programs, but no HTML."""
    return display_manager.types.OutputHtml in display_manager.supported_output()


class TypesetIfShort:
    def _repr_latex_(self) -> str | None:
        typeset = getattr(super(), "_repr_latex_", lambda: None)()
        return typeset if typeset and len(typeset) <= LONGEST_TYPESET else None


class AlwaysTypeset:
    """Typeset in Sage's kernel too, unless ``%display`` says otherwise."""

    def _repr_latex_(self) -> str | None:
        raise NotImplementedError

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        is_wanted = display_manager.preferences.text in (None, "latex")
        if in_sage_notebook(display_manager) and is_wanted and (typeset := self._repr_latex_()):
            return display_manager.types.OutputLatex(typeset)
        return None


class Drawn:
    """Shown as a picture in both kernels, if it has one and Sage's plotting is installed."""

    def _picture(self) -> Any:
        raise NotImplementedError

    def _picture_if_possible(self) -> Any:
        try:
            return self._picture()
        except (ImportError, TooLarge):
            return None

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        picture = self._picture_if_possible() if in_sage_notebook(display_manager) else None
        return None if picture is None else picture._rich_repr_(display_manager, **options)

    def _repr_png_(self) -> bytes | None:
        picture = self._picture_if_possible()
        if picture is None:
            return None
        with TemporaryDirectory() as folder:
            file = Path(folder, "picture.png")
            picture.save(str(file))
            return file.read_bytes()

    def _repr_latex_(self) -> None:
        """Its LaTeX is for a paper. A notebook would show that in place of the picture."""
