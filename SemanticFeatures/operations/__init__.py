"""What users do with parts: checking them, and comparing their versions."""
