"""From a grid, bays, floors and roofs to rows. ``plan`` is the building in place, and ``run`` derives the rest."""
