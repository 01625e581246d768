"""Feature classes as data, the built-in library, and how an instance gets its place."""
