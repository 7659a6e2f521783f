"""From checks to a verdict, and the unknowns behind a review."""
