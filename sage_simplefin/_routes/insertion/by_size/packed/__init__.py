"""Merged states as rows of machine words, moved some hundreds at a time.

``portable`` and ``compiled`` have the same ``Table``. The second is there if the installation
found a C compiler. No result, and no count of work or memory, depends on which is used.
"""
