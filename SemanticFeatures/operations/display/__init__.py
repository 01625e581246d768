"""What there is to show of a part: its features, its cells and its findings."""
