"""Expressions, geometric relations, and solving by degrees of freedom."""
