"""The three conditions, the algorithms, evidence and its checks."""
