"""The geometry of a dataset: its dimensions, and where its samples, cells and boundaries lie.

Answers are terms: stored values, or formulas of them that each chunk works out for itself.
"""

__all__: list[str] = []
