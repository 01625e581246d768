"""Checked operations on a semantic part."""
