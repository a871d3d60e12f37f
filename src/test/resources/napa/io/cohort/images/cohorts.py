"""Writes one small cohort in many untidy ways, with nibabel. Each way gets a folder.

Subject s has the value 1000 s + 100 i + 10 j + k at voxel (i, j, k) of the clean grid,
and 1000 s + v at vertex v (plus 500 in the right hemisphere).
"""

import os
import shutil
import sys
from pathlib import Path

import nibabel as nib
import numpy as np
from nibabel.gifti import GiftiDataArray, GiftiImage

root = Path(sys.argv[1])
SHAPE, SUBJECTS = (5, 4, 3), range(4)
AFFINE = np.array([[-2, 0, 0, 4], [0, 2, 0, -4], [0, 0, 2, -2], [0, 0, 0, 1.0]])
i, j, k = np.indices(SHAPE)


def values(s):
    return (1000 * s + 100 * i + 10 * j + k).astype(np.float32)


def clean(s):
    return nib.Nifti1Image(values(s), AFFINE)


def save(image, path):
    (root / path).parent.mkdir(parents=True, exist_ok=True)
    nib.save(image, root / path)


def table(path, header, rows):
    (root / path).parent.mkdir(parents=True, exist_ok=True)
    (root / path).write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")


def cohort(folder, make=clean, name="s{}.nii.gz"):
    for s in SUBJECTS:
        save(make(s), f"{folder}/{name.format(s)}")
    rows = [f's{s},{"ab"[s % 2]},{20 + s},"{name.format(s)}"' for s in SUBJECTS]
    table(f"{folder}/subjects.csv", "subject,group,age,path", rows)


def only(subject, make):
    return lambda s: make(s) if s == subject else clean(s)


def moved(change):
    return lambda s: nib.Nifti1Image(values(s), AFFINE + change)


def shift(mm):
    change = np.zeros((4, 4))
    change[1, 3] = mm
    return change


def turned(image):
    return image.as_reoriented([[2, -1], [0, 1], [1, -1]])


def disagreeing(s):
    image = clean(s)
    image.set_qform(AFFINE + shift(9), 1, update_affine=False)
    return image


def analyze(s):
    image = nib.Spm2AnalyzeImage(values(s), AFFINE)
    image.header["origin"][:3] = 3, 3, 2
    return image


def patch(path, offset, numbers):
    with open(root / path, "r+b") as file:
        file.seek(offset)
        file.write(np.array(numbers, "<f4").tobytes())


cohort("clean")
cohort("rounded", lambda s: nib.Nifti2Image(values(s), AFFINE + s * 1e-7 * np.eye(4) * [1, 1, 1, 0]))
cohort("flipped", only(2, lambda s: clean(s).as_reoriented([[0, -1], [1, 1], [2, 1]])))
cohort("permuted", only(1, lambda s: turned(clean(s))))
cohort("first-permuted", only(0, lambda s: turned(clean(s))))
cohort("fourth-axis", only(3, lambda s: nib.Nifti1Image(values(s)[..., None], AFFINE)))
cohort("mgz", lambda s: nib.MGHImage(values(s), AFFINE), "s{}.mgz")
cohort("pair", lambda s: nib.Nifti1Pair(values(s), AFFINE), "s{}.hdr")
cohort("analyze", analyze, "s{}.img")
cohort("odd-names", name="a b, [c] {{d}} 100% %20 #1 é e\u0301 a:b?/s{}.nii.gz")
cohort("shifted", only(2, moved(shift(2))))
cohort("nudged", only(2, moved(shift(0.1))))
cohort("cropped", only(2, lambda s: nib.Nifti1Image(values(s)[1:], AFFINE)))
cohort("disagreeing", disagreeing)
cohort("thick", lambda s: nib.Nifti1Image(values(s), np.diag([1, 1, 5, 1])))
cohort("slice", lambda s: nib.Nifti1Image(values(s)[:, :, 0], AFFINE))
cohort("series-of-volumes", only(1, lambda s: nib.concat_images([clean(s), clean(s)])))
for path in (root / "analyze").glob("*.mat"):
    path.unlink()
cohort("analyze-mat", analyze, "s{}.img")

SCALES = [(0.5, -8), (0.25, 1000), (0, 77), (np.nan, np.nan)]
cohort(
    "scaled",
    name="s{}.nii",
    make=lambda s: nib.Nifti1Image(
        ((values(s) - SCALES[s][1]) / SCALES[s][0] if s < 2 else values(s)).astype(np.int16), AFFINE
    ),
)
for s in SUBJECTS:
    patch(f"scaled/s{s}.nii", 112, SCALES[s])

gaps = values(1)
gaps[0, 0, :] = np.nan, np.inf, -np.inf
cohort("gaps", only(1, lambda s: nib.Nifti1Image(gaps, AFFINE)))

inside = (i + 2 * j + k) % 3 == 0
save(nib.Nifti1Image((inside * 255).astype(np.uint8), AFFINE), "masks/bytes.nii")
save(nib.Nifti1Image(np.where(inside, 0.01, np.where(k, np.nan, -1)), AFFINE), "masks/floats.nii")
save(turned(nib.Nifti1Image(inside.astype(np.uint8), AFFINE)), "masks/turned.nii")
save(nib.Nifti1Image(inside.astype(np.uint8), AFFINE + shift(6)), "masks/shifted.nii")
save(nib.Nifti1Image(np.zeros(SHAPE, np.uint8), AFFINE), "masks/empty.nii")

ORDER = [2, 0, 3, 1]
save(nib.concat_images([clean(s) for s in ORDER]), "stack/all.nii.gz")
save(nib.concat_images([clean(s) for s in ORDER[1:]]), "stack/short.nii.gz")
table("stack/subjects.csv", "subject,group,age", [f"s{s},{'ab'[s % 2]},{20 + s}" for s in ORDER])

table("bids/participants.tsv", "participant_id\tgroup", [f"sub-{s}\t{'ab'[s % 2]}" for s in SUBJECTS])
for s in SUBJECTS:
    save(clean(s), f"bids/derivatives/sub-{s}/ses-1/sub-{s}_ses-1_FA.nii.gz")
    (root / f"bids/derivatives/sub-{s}/ses-1/sub-{s}_ses-1_FA.json").write_text("{}")
    save(nib.Nifti1Pair(values(s), AFFINE), f"bids/flat [1]/sub-{s}_FA.img")
save(clean(7), "bids/derivatives/sub-1/ses-2/sub-1_ses-2_FA.nii.gz")
save(nib.Nifti1Pair(values(10), AFFINE), "bids/flat [1]/sub-10_FA.img")

for folder in "missing", "truncated":
    shutil.copytree(root / "pair" if folder == "missing" else root / "clean", root / folder)
for name in "s0.hdr", "s0.img", "s2.img":
    (root / "missing" / name).unlink()
os.truncate(root / "truncated/s2.nii.gz", 150)
os.symlink("s0.nii.gz", root / "clean/link.nii.gz")
table("clean/linked.csv", "subject,group,path", ["x,a,s0.nii.gz", "y,b,link.nii.gz"])
table("pair/twice.csv", "subject,group,path", ["x,a,s0.hdr", "y,b,../pair/s0.img"])
table(
    "clean/reversed.csv",
    "subject,group,age,path",
    [f"s{s},{'ab'[s % 2]},{20 + s},s{s}.nii.gz" for s in reversed(SUBJECTS)],
)

POINTS = np.array([[v, v % 2, 0] for v in range(6)], np.float32)
TRIANGLES = np.array([[v, v + 1, v + 2] for v in range(4)], np.int32)


def gifti(*arrays):
    return GiftiImage(darrays=[GiftiDataArray(np.float32(array)) for array in arrays])


def vertices(s, hemi="lh"):
    return np.float32(1000 * s + np.arange(6) + 500 * (hemi == "rh"))


def mgh(*columns):
    data = np.stack(columns, -1)[:, None, None]
    return nib.MGHImage(data if len(columns) > 1 else data[..., 0], np.eye(4))


for hemi, z in ("lh", 0), ("rh", 9):
    points = POINTS + np.float32([0, 0, z])
    mesh = [GiftiDataArray(points, "pointset"), GiftiDataArray(TRIANGLES, "triangle")]
    save(GiftiImage(darrays=mesh), f"surface/{hemi}.surf.gii")
    nib.freesurfer.write_geometry(root / f"surface/{hemi}.white", points, TRIANGLES)
    save(gifti(np.arange(6) != (0 if hemi == "lh" else 5)), f"surface/{hemi}.mask.gii")
    save(mgh(*[vertices(s, hemi) for s in ORDER]), f"surface/{hemi}.all.mgh")
    for s in SUBJECTS:
        save(gifti(vertices(s, hemi)), f"surface/{hemi}.s{s}.gii")
        save(mgh(vertices(s, hemi)), f"surface/{hemi}.s{s}.mgz")
save(gifti(*map(vertices, ORDER)), "surface/arrays.gii")
save(gifti(np.stack([vertices(s) for s in ORDER], -1)), "surface/columns.gii")
save(gifti(np.ones(7)), "surface/seven.gii")
table("surface/both.csv", "subject,group,hemi", [f"s{s},{'ab'[s % 2]},{hemi}" for s in ORDER for hemi in ("rh", "lh")])
