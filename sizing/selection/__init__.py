"""Which parts to offer: screens, search, ranking and order strings."""
