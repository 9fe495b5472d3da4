"""What work is expected to cost, and how rivals share their turns.

A function whose name ends in ``_bytes`` foresees memory, so that a size can be refused before it
is tried. What a task holds is measured instead. Any other function gives units of work, of about a
microsecond each. Work that is a few percent of its task at most has no figure: it counts one unit
for each item, or none.

The figures decide which method wins a race, and when work is refused. No count or formula depends
on them. But the order of ranks does, and so does which classes get a proof: see
``_routes/budgets.py``.

They are fitted to profiles, and are rough. Each group of them names the row of the benchmark
``costs`` that measures it: that row gives the microseconds for each unit charged, and the bytes
allocated for each byte foreseen. Run it after changing a figure, or the code that it stands for.
"""
