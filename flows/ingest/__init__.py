"""From the bytes of an export to a typed table."""
