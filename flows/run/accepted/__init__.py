"""`--accepted`: the findings that a site has decided to live with."""
