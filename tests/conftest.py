# Sage's modules load only after its entry point, which the package imports.
import sage_simplefin  # noqa: F401
