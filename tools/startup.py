"""What `make shell` and `make notebook` start with: Sage's syntax, and the names of the manual."""

from IPython import get_ipython

# Any Python that is started from there reads this file too.
if get_ipython():
    get_ipython().extension_manager.load_extension("sage.repl.ipython_extension")

from passagemath_combinat import *  # noqa: E402, F403
from passagemath_plot import *  # noqa: E402, F403
from passagemath_symbolics import *  # noqa: E402, F403

from sage_simplefin import *  # noqa: E402, F403
