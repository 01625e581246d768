"""The views of a part beside its design: machining, and how views keep in step."""
