"""All that touches the world. Only the names listed in docs/python.md are public."""
