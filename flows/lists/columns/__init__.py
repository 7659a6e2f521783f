"""What the command `columns` finds, prints and writes."""
