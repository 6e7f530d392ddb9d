"""From the light of the sky to the light on a surface.

A `Sky` says how much light comes from the sun's direction, from the rest of the sky and from the
ground. A `Surface` says which way a plane faces. `transpose` gives what the one delivers to the
other, by component. No other package computes with a plane's angles, apart from the papers' closed
forms in `physics`, which stay as they were printed.
"""
