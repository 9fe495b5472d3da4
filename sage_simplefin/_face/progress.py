"""Showing what a long computation is doing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from .._enumeration.work import Report, silent


@contextmanager
def reporting(progress: bool) -> Iterator[Report]:
    """Provide a report that keeps one line of standard error up to date, if asked to."""
    if not progress:
        yield silent
        return
    from tqdm import tqdm

    with tqdm(bar_format="{desc}: {n_fmt} steps [{elapsed}]", desc="start", unit_scale=True) as bar:

        def report(stage: str, work: int) -> None:
            bar.set_description_str(stage, refresh=False)
            bar.update(work)

        yield report
