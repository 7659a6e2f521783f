"""`--with`: further lists about the same axes, joined to the export before it is validated."""
