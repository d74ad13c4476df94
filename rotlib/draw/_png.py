"""Small PNG files. A palette makes a lesson's pictures about a third of their size."""

import io

import numpy as np
from PIL import Image


def encode(image: Image.Image) -> bytes:
    """Keep the commonest colours exactly, so that flat tints stay flat and white stays white
    (Pillow's own quantisers shift them), and spread the rest of the palette over the others."""
    counted = sorted(image.getcolors(image.width * image.height) or [], reverse=True)
    colours = np.array([colour for _, colour in counted], dtype=np.int32)
    palette: list[int] = []
    nearest, distance = np.zeros(len(colours), np.uint8), np.full(len(colours), np.inf)
    for index in range(min(256, len(colours))):
        palette.append(index if index < 64 else int(distance.argmax()))
        new = ((colours - colours[palette[-1]]) ** 2).sum(axis=1)
        nearest[new < distance] = index
        distance = np.minimum(distance, new)
    place = np.array([1 << 16, 1 << 8, 1], dtype=np.int32)
    table = np.zeros(1 << 24, np.uint8)
    table[colours @ place] = nearest
    indexed = Image.fromarray(table[np.asarray(image) @ place])
    indexed.putpalette(colours[palette].astype(np.uint8).tobytes())
    file = io.BytesIO()
    indexed.save(file, "png")
    return file.getvalue()
