import numpy as np
from scipy.spatial.transform import Rotation

RIGHT = {
    "quarter_turn": [lambda v: [-v[1], v[0]], lambda v: np.cross([0, 0, 1], [*v, 0])[:2]],
    "fin_direction": [[1, 0, 0], (1.0, 0.0, -0.0), np.array([1, 0, 6e-17])],
    "way_home": ["c", "C", " (c) "],
    "one_then_other": [
        lambda first, second: second @ first,
        lambda a, b: np.einsum("ij,jk", b, a).tolist(),
        lambda a, b: (Rotation.from_matrix(b) * Rotation.from_matrix(a)).as_matrix(),
    ],
}

WRONG = {
    "quarter_turn": [("inverse", lambda v: [v[1], -v[0]]), ("reflection", lambda v: [v[1], v[0]])],
    "fin_direction": [("inverse", [-1, 0, 0]), ("double-angle", [0, 0, -1]), (None, [0, 1, 0])],
    "way_home": [("order", "a"), (None, "b"), (None, "d")],
    "one_then_other": [
        ("order", lambda a, b: a @ b),
        ("inverse", lambda a, b: a.T @ b.T),
        ("reflection", lambda a, b: -b @ a),
        (None, lambda a, b: b * a),
    ],
}
