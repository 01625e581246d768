"""Run by FreeCAD at start-up. It restores proxies only from packages that are loaded."""

import SemanticFeatures.document.proxies  # noqa: F401
