"""From the text of cells to numbers, words and their errors."""
