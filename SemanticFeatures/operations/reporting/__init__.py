"""Reports as a web page."""
