"""The drive train and the coupling as quantities, worked out for pairs of axis and part."""
