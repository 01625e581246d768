"""``python -m SemanticFeatures`` runs the command line."""

import sys

from .cli.main import main

sys.exit(main())
