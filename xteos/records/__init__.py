"""What a quantity and a keyword are, and the records of the water's own state."""

__all__: list[str] = []
