"""Checking an existing design, where a feature means what it declares or first was."""
