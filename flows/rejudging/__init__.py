"""The body of a re-check: which plants need one, and which of their axes must be judged again."""
