"""Hints for a semantic part: changes that mend a finding, each tried before it is offered."""
