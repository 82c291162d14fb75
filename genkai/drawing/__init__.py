"""Plans and line elevations (軸組図) as plain shapes, which become SVG text or a matplotlib figure."""
