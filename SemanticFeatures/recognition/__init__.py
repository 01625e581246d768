"""From a solid to instances of feature classes."""
