"""What differs from the run before, and why."""
