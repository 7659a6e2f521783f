"""A filled survey, read back: each answer goes to the drive that it was given about."""
