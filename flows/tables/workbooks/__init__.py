"""Excel and OpenDocument files, as a person sees them."""
