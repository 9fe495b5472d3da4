"""The lines of a file, whatever its encoding and line ends."""

from __future__ import annotations

import re
from typing import BinaryIO

from .objects import MAX_CHARACTERS, check_limit

MAX_LINES = 5_000_000
_ENCODINGS = ["utf-8", "utf-8-sig", "cp1252"]
_ENCODINGS += ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


def read_text(file: BinaryIO) -> str:
    import chardet  # Most programs read no file.

    content = file.read(MAX_CHARACTERS + 1)
    check_limit(len(content), MAX_CHARACTERS, "bytes in a file")
    found = chardet.detect(content, max_bytes=MAX_CHARACTERS, include_encodings=_ENCODINGS)
    if found["encoding"] is None:
        raise ValueError("it is not plain text; save it as text or CSV, in UTF-8")
    return content.decode(found["encoding"], "replace")


def lines_of(text: str) -> list[str]:
    lines = re.split("\r\n|\r|\n", text.replace("\ufeff", ""), maxsplit=MAX_LINES + 1)
    check_limit(len(lines) - 1, MAX_LINES, "lines")
    # The fences around what was pasted from Markdown.
    return ["" if re.fullmatch(r"```[a-z]*\s*", line) else line for line in lines]
