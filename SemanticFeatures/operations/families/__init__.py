"""Families of parts: the membership test, valid ranges, and design tables."""
