"""Writes one cohort of networks in many forms, and prints the groups' difference at each edge."""

import os
import sys
from pathlib import Path

import numpy as np
from scipy.io import savemat

os.chdir(sys.argv[1])
names = ["#1", "b", "c", "d", "e", "f"]
upper = np.triu(np.random.default_rng(1).normal(size=(12, 6, 6)), 1)
matrices = upper + upper.transpose(0, 2, 1)
pairs = np.triu_indices(6, 1)

Path("people.csv").write_text(
    "subject,group\n" + "".join(f"s{k:02},{['control', 'patient'][k % 2]}\n" for k in range(12))
)
Path("nodes.tsv").write_text("name\tindex\n" + "".join(f"{names[k]}\t{k + 1}\n" for k in (3, 0, 5, 1, 2, 4)))
Path("seven.tsv").write_text("name\n" + "\n".join("abcdefg"))
for k, matrix in enumerate(matrices):
    lines = np.frombuffer("".join(f"{name}\n" for name in names).encode(), "u1")
    savemat(f"s{k:02}.dsi.mat", {"connectivity": matrix, "name": lines}, format="4")
    several = {"aal_count_connectivity": matrix, "aal_length_connectivity": -matrix, "aal_region_labels": names}
    savemat(f"s{k:02}.qsi.mat", several, do_compression=True)
    rows = [[name, *map(str, row)] for name, row in zip(names, matrix, strict=True)]
    Path(f"s{k:02}.hash.csv").write_text("".join(",".join(row) + "\n" for row in [["", *names], *rows]))
    Path(f"s{k:02}.triangle.txt").write_text("".join(" ".join(map(str, matrix[a, :a])) + "\n" for a in range(1, 6)))
    Path(f"s{k:02}.edges.csv").write_text(
        "".join(f"{a + 1},{b + 1},{matrix[a, b]}\n" for a, b in zip(*pairs, strict=True))
    )

last = np.moveaxis(matrices, 0, -1)
np.save("last.npy", np.ascontiguousarray(last))
cells = {"names": np.array(names, object), "names2": np.array([*names, "grey matter"], object)}
savemat("conn.mat", {"Z": np.concatenate([last, last[:, :1]], axis=1), "DOF": np.ones(12), **cells})
print(*(matrices[1::2].mean(0) - matrices[::2].mean(0))[pairs])
matrices[1, 0, :] = matrices[1, :, 0] = 0
np.save("lost.npy", matrices)
