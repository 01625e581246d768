"""Every tolerance. Those that decide a finding are ratios, so a part's size does not matter."""

LENGTH = 1e-5
"""Millimetres within which two points are one: a hundred times the kernel's own precision."""

DIRECTION = 1e-6
"""Sine of the angle within which two directions are parallel."""

FUZZY_VALUES = (1e-5, 1e-4, 1e-3)
"""Millimetres by which a failed fuse is allowed to close gaps, in the order of the retries."""

EXTENT_VOLUME = 1e-3
"""Share by which an extent and its cells may differ: the kernel integrates splines roughly."""

STORED_VOLUME = 9e-5
"""Share by which the material cells may differ from a shape that a document stores."""

STEP_VOLUME = 2e-2
"""Share by which a tool's effect on the cells may differ from its effect on the stored shape."""

VOLUME_NOISE = 1e-7
"""Share of a volume that is rounding, in a shape that lines and circles bound."""

SLIVER = 1e-3
"""Share of a face, a volume or a dimension below which its loss is not worth a finding."""

GRAZE = 1e-5
"""Share of a tool below which a change that is also lost in the part's rounding is none."""

SMALLEST = 1e-3
"""Millimetres or degrees by which a value must keep clear of a strict bound, such as zero."""

LARGEST = 1e6
"""The limit of any value. Beyond a kilometre, the kernel's precision is lost in rounding."""

FIT = 2e-5
"""Share of a part's size within which recognition takes two places for one: files are rough."""

ASKEW = 2e-4
"""Sine of the angle within which recognition takes two directions for parallel."""

KINK = 2e-2
"""Sine of the angle up to which two faces run smoothly into each other."""

FACET = 5e-4
"""Share of a part's size by which the facets that recognition probes may miss a curved face."""

FACET_ANGLE = 0.5
"""Radians that one such facet may turn through."""
