"""Which of our columns each header names."""
