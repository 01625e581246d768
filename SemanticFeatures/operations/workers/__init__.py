"""Worker processes, because the kernel can crash and can hang. Nothing here needs FreeCAD."""
