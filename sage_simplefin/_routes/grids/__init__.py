"""Grid specifications: tilings (Albert, Bean, Claesson, Nadeau, Pantone and Ulfarsson), cut down.

``plain`` defines the terms of each move, and checks a proof; ``moves`` adds their maps and words.
``search`` plays the ``game`` on a ``board``, which is ``compiled`` if the installation found a C++
compiler.
"""
