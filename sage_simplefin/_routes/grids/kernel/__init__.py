"""The kernel method: the exact series of a system with a mark.

Here the variable of a ``Polynomial`` is z = y - 1. ``solving`` proposes, and ``check`` proves. The
proof rests only on ``check``, ``field`` and ``newton``.
"""
