"""Axis lists: settings, defaults, validation and the template."""
