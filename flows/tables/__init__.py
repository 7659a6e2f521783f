"""From the bytes of any file to a typed table. Axis lists and catalogs share it."""
