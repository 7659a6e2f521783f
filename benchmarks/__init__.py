"""Whole-process timings against the targets of docs/performance.md. Run `make benchmark`."""
