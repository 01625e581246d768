"""What an edit in a view asks of the part, and how a design can give it."""
