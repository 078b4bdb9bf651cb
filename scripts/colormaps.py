"""Writes src/display/style/colormaps.json from the colour values of an installed matplotlib."""

import json
from pathlib import Path

import numpy as np
from matplotlib import colormaps


def hexes(rgb):
    return "".join("%02x%02x%02x" % tuple(np.round(color * 255).astype(int)) for color in rgb)


def fewest_stops(cmap):
    """The fewest evenly spaced colours whose straight blend stays within 1.5/255 of the map."""
    positions = np.linspace(0, 1, 256)
    wanted = cmap(np.arange(256))[:, :3]
    for count in range(2, 129):
        at = np.linspace(0, 1, count)
        stops = cmap.resampled(count)(np.arange(count))[:, :3]
        blend = np.stack([np.interp(positions, at, stops[:, channel]) for channel in range(3)], 1)
        if np.abs(blend - wanted).max() <= 1.5 / 255:
            return stops
    return wanted


table = {"ramps": {}, "sets": {}}
for name in sorted(name for name in colormaps if not name.endswith("_r")):
    cmap = colormaps[name]
    if cmap.N < 32:
        table["sets"][name] = hexes(cmap(np.arange(cmap.N))[:, :3])
    else:
        table["ramps"][name] = hexes(fewest_stops(cmap if cmap.N == 256 else cmap.resampled(256)))
target = Path(__file__).parent.parent / "src/display/style/colormaps.json"
target.write_text(json.dumps(table, indent=2) + "\n")
