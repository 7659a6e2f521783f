"""Remedies, and the sentence that says what to do."""
