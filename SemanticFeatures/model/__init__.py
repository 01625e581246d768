"""A view's features and their order or dependencies, and their evaluation into cells."""
