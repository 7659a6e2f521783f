"""The built-in data, overlays, designations and the joins to axes."""
