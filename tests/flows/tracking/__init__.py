"""A package, so that the server which these tests share stops after the last of them."""
