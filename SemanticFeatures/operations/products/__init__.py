"""Checked operations on a product, and the hints on its findings."""
