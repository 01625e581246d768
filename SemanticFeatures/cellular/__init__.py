"""Cells, cell faces and cell edges with owner lists per view, and the queries on them."""
