"""Measurements. Each module is run with ``python3 -m``."""
