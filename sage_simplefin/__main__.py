"""``python -m sage_simplefin``, the same as the command ``sage-simplefin``."""

import sys

from ._face.cli import main

if __name__ == "__main__":
    sys.exit(main())
