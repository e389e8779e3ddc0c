"""The mathematics: frozen values in, frozen values out, with no Django and no I/O."""
