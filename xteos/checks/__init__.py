"""Tests a reading against the dataset's own evidence, and says why values are missing."""

__all__: list[str] = []
