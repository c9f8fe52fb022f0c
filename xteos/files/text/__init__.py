"""Reads tables of text. What tells one producer's from another's is in its record."""

__all__: list[str] = []
