"""Shapes with named faces, the verified general fuse, tolerances and kernel workarounds."""
