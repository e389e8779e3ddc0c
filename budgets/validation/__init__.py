"""Published examples with their printed figures, and what this installation makes of them."""
