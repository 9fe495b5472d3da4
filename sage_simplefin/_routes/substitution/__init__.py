"""Simples, profiles and grammars."""
