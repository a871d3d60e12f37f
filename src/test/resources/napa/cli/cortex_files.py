"""Writes 6 patients and 6 controls in the forms that CortexTest reads."""

import os
import re
import sys
from pathlib import Path

import nibabel
import numpy
from nibabel import cifti2, gifti

data = Path(sys.argv[2])
os.chdir(sys.argv[1])
random = numpy.random.default_rng(1)
people = [(f"s{s:02}", "patient" if s < 6 else "control") for s in range(12)]
Path("subjects.csv").write_text("subject,group\n" + "".join(f"{name},{group}\n" for name, group in people))


def cohort(raised, height):
    values = 5 + random.normal(size=(12, len(raised)))
    values[:6] += height * raised
    return values.astype("f4")


def save(name, values, rows, columns, intent):
    image = cifti2.Cifti2Image(values, (rows, columns))
    image.nifti_header.set_intent(intent)
    image.to_filename(name)


brain = nibabel.load(data / "cifti/ones.dscalar.nii").header.get_axis(1)
atlas = nibabel.load(data / "cifti/Conte69.parcellations_VGD11b.32k_fs_LR.dlabel.nii")
left = brain.name == "CIFTI_STRUCTURE_CORTEX_LEFT"
regions = atlas.get_fdata()[1].astype(int)[brain.vertex] * left
largest = numpy.bincount(regions[regions > 0]).argmax()
Path("raised.txt").write_text(atlas.header.get_axis(0).label[1][largest][0])
values = cohort((regions == largest) | (brain.name == "CIFTI_STRUCTURE_THALAMUS_RIGHT"), 6)
save("all.dtseries.nii", values, cifti2.SeriesAxis(0, 1, 12), brain, "ConnDenseSeries")
for (name, _), own in zip(people, values, strict=False):
    save(f"{name}.dscalar.nii", own[None], cifti2.ScalarAxis(["thickness"]), brain, "ConnDenseScalar")
parcels = cifti2.ParcelsAxis.from_brain_models([(name, brain[k : k + 1]) for k, name in enumerate(["V1", "A1", "M1"])])
names = cifti2.ScalarAxis([name for name, _ in people])
save("all.pscalar.nii", cohort(numpy.array([1, 1, 0]), 20), names, parcels, "ConnParcelScalr")

sides = ["left", "right"]
rows = (f"{name},{group},{side}\n" for name, group in people for side in sides)
Path("hemispheres.csv").write_text("subject,group,hemi\n" + "".join(rows))
for side in sides:
    points, faces = (array.data for array in nibabel.load(data / f"fsaverage5/white_{side}.gii.gz").darrays)
    front = (points[:, 1] > 45).astype("i4")
    for (name, _), own in zip(people, cohort(front, 100), strict=False):
        gifti.GiftiImage(darrays=[gifti.GiftiDataArray(own)]).to_filename(f"{name}.{side}.gii")
    if side == "left":
        nibabel.freesurfer.write_annot(
            "lh.annot", front, numpy.array([[9, 9, 9, 0], [1, 2, 3, 0]]), ["unknown", "left front"]
        )
        a, b, c = points.astype("f8")[faces.T]
        thirds = numpy.linalg.norm(numpy.cross(b - a, c - a), axis=1) / 6
        Path("area.txt").write_text(str(thirds @ front[faces].sum(1)))
    else:
        labels = gifti.GiftiImage(darrays=[gifti.GiftiDataArray(front, "label")])
        labels.labeltable.labels.append(gifti.GiftiLabel(1))
        labels.labeltable.labels[0].label = "right front"
        labels.to_filename("rh.label.gii")

Path("external.dat").write_bytes(b"skip" + nibabel.load("s00.left.gii").darrays[0].data.tobytes())
text = re.sub("<Data>.*</Data>", "<Data/>", Path("s00.left.gii").read_text()).replace(
    "GZipBase64Binary", "ExternalFileBinary"
)
text = re.sub(r'ExternalFileOffset="\d*"', 'ExternalFileOffset="4"', text)
Path("external.gii").write_text(text.replace('ExternalFileName=""', 'ExternalFileName="external.dat"'))
os.mkdir("inner")
Path("inner/escaping.gii").write_text(text.replace('ExternalFileName=""', 'ExternalFileName="../external.dat"'))
