"""The load take-down (軸力の算定): from roofs and floors, through beams, walls and columns, to the sill."""
