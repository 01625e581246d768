"""A part that is modelled with semantic features, and its evaluation."""
