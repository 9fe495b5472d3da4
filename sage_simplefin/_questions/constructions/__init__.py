"""The bases of classes that are given in some other way."""
