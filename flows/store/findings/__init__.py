"""Findings: each check that fails and each invalid row, followed from run to run."""
