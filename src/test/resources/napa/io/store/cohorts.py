"""Writes twelve subjects as volumes, surfaces and a table. Odd ones are patients."""

import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from nibabel.gifti import GiftiDataArray, GiftiImage

root = Path(sys.argv[1])
root.mkdir(exist_ok=True)
SUBJECTS = range(12)


def value(s, x, y, z):
    """As Cohorts.value. One subject needs double precision."""
    return (7 * s + 3 * x + 5 * y + 11 * z) ** 2 % 17 / 4 + 20 * (s % 2) * (x > 0) + 0.1 * (s == 2)


def volume(data):
    return nib.Nifti1Image(data, AFFINE)


def turned(image):
    return image.as_reoriented([[2, -1], [0, 1], [1, -1]])


AFFINE = np.array([[-2, 0, 0, 4], [0, 2, 0, -4], [0, 0, 2, -2], [0, 0, 0, 1.0]])
i, j, k = np.indices((6, 5, 4))
x, y, z = 4 - 2 * i, 2 * j - 4, 2 * k - 2
for s in SUBJECTS:
    image = volume(value(s, x, y, z))
    nib.save(turned(image) if s == 4 else image, root / f"sub-{s:02}.nii.gz")
nib.save(volume(value(3, x, y, z) + np.sin(i + j * k)), root / "again.nii.gz")
nib.save(volume(np.stack([value(s, x, y, z) for s in SUBJECTS], -1)), root / "stack.nii.gz")
inside = np.uint8((i + 2 * j + k) % 5 > 0)
nib.save(volume(inside), root / "mask.nii")
nib.save(turned(volume(inside)), root / "mask-turned.nii")
nib.save(volume(np.roll(inside, 1, 0)), root / "mask-other.nii")
nib.save(nib.Nifti1Image(value(0, x, y, z), AFFINE + np.eye(4, k=3)), root / "shifted.nii")

v = np.arange(70)
for hemi, height in ("lh", 0), ("rh", 9):
    points = np.stack([v - 50, v % 2, v * 0 + height], -1)
    mesh = [
        GiftiDataArray(np.float32(points), "pointset"),
        GiftiDataArray(np.int32([v[:-2], v[1:-1], v[2:]]).T, "triangle"),
    ]
    nib.save(GiftiImage(darrays=mesh), root / f"{hemi}.surf.gii")
    nib.save(GiftiImage(darrays=[GiftiDataArray(np.float32(v != height))]), root / f"{hemi}.mask.gii")
    for s in SUBJECTS:
        data = GiftiDataArray(np.float32(value(s, *points.T)))
        nib.save(GiftiImage(darrays=[data]), root / f"{hemi}.sub-{s:02}.gii")
