"""The conceptual and the assembly view, which lie above the parts of a product."""
