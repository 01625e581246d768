"""PartDesign Bodies, Part trees and plain solids, read into histories from their stored shapes.

A reader never recomputes or changes a document, and keeps none of its objects.
"""
