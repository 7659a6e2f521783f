"""From designations as people write them to parts of the catalog."""

from flows.catalog.designations.resolver import resolve

__all__ = ["resolve"]
