"""Forms and lists. They need Qt but not FreeCAD's window, so they are tested under any binding."""
