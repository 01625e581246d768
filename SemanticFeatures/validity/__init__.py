"""Detectors, validity predicates, findings and reports."""
