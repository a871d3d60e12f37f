"""Writes one cohort of 16 subjects in the forms that StudyFilesTest reads."""

import datetime
import os
import sys
import zipfile
from pathlib import Path

import nibabel
import numpy
import openpyxl
import scipy.io
from openpyxl.utils.datetime import CALENDAR_MAC_1904

os.chdir(sys.argv[1])
random = numpy.random.default_rng(1)
affine = numpy.diag([2.0, 2, 2, 1])


def text(name, rows, delimiter=","):
    Path(name).write_text("".join(delimiter.join(map(str, row)) + "\n" for row in rows), "utf-8")


def image(name, values, affine=affine, unit="mm"):
    made = nibabel.Nifti1Image(numpy.broadcast_to(values, (4, 4, 4)).astype("f4"), affine)
    made.header.set_xyzt_units(unit)
    made.to_filename(name)


def workbook(name, rows, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.active.append(["The table is on the next sheet."])
    sheet = book.create_sheet("Subjects")
    for row in [["A title"], *rows]:
        sheet.append(row)
    book.save(name)


def changed(name, change):
    with (
        zipfile.ZipFile("values.xlsx") as old,
        zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for part in old.namelist():
            with new.open(part, "w", force_zip64=True) as out:
                out.writelines(change(old.read(part)) if part.endswith("sheet2.xml") else [old.read(part)])


def subject(s):
    icv = round(1.4e6 + 1e5 * random.normal(), 1)
    day = datetime.date(2020, 1, 1) + datetime.timedelta(s * s)
    return [f"s{s:02}", ["patient", "control"][s % 2], icv, day, "FM"[s % 3 == 0], f"s{s:02}.nii"]


head = ["subject", "group", "icv", "scanned", "sex", "path"]
listed = [subject(s) for s in range(28)]
rows = listed[:16]
for row in rows:
    image(row[5], random.normal(size=(4, 4, 4)))
text("subjects.csv", [head, *rows])
text("partly.csv", [head, *listed])
text("units.csv", [head, ["", "", "mm3", "", "", ""], *rows])
text("no-groups.csv", [head, *([row[0], "", *row[2:]] for row in rows)])
for name, marks in {"en": ",.", "de": ".,", "spaces": "\u00a0,"}.items():
    written = ([*row[:2], f"{row[2]:,}".translate(str.maketrans(",.", marks)), *row[3:]] for row in rows)
    text(f"thousands-{name}.csv", [head, *written], "\t")
workbook("subjects.xlsx", [head, *rows])
workbook("subjects-1904.xlsx", [head, *rows], CALENDAR_MAC_1904)
workbook("error.xlsx", [head, rows[0], [*rows[1][:2], "#DIV/0!", *rows[1][3:]], *rows[2:]])

values = [["subject", 1, 2, 3], *([row[0], *random.normal(size=3).round(6).tolist()] for row in rows)]
text("values.csv", values)
workbook("values.xlsx", values)
Path("cut.xlsx").write_bytes(Path("values.xlsx").read_bytes()[:2000])
changed("bomb.xlsx", lambda sheet: [sheet, *[b" " * 2**20] * 520])
Path("private.txt").write_text("private text")
entity = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{Path("private.txt").resolve().as_uri()}">]>'.encode()
changed("entity.xlsx", lambda sheet: [entity + sheet.replace(b"<v>3</v>", b"<v>&e;</v>")])

image("dusty.nii", numpy.array([1e-7, 1, 0.9999999, -1e-8]))
image("probability.nii", numpy.array([0, 0.2, 0.7, 1]))
image("atlas.nii", numpy.array([1, 1, 2, 2]))
text("bars.txt", [[1, "A", "first region", 1], [2, "B", "second region", 1]], "|")
for kind, first in {"Probabilistic": 0, "Label": 1}.items():
    Path(f"{kind.lower()}.xml").write_text(
        f'<?xml version="1.0"?>\n<atlas><header><type>{kind}</type></header><data>\n'
        f'<label index="{first}" x="1">first region</label>\n'
        f'<label index="{first + 1}" x="2">second region</label></data></atlas>'
    )
image("metres.nii", 1, numpy.diag([0.002, 0.002, 0.002, 1]), "meter")
image("not-metres.nii", 1, unit="meter")

mat = numpy.array([[2.0, 0.5, 0, -10], [0, 3, 0, -20], [0, 0, 4, -8], [0, 0, 0, 1]])
m = numpy.diag([-1, 1, 1, 1]) @ mat
for name in ["v4-M", "v4-both", "v5-M", "v7-both"]:
    nibabel.AnalyzeImage(numpy.ones((4, 4, 4), "f4"), affine).to_filename(f"{name}.img")
    matrices = {"M": m, "mat": mat} if name.endswith("both") else {"M": m}
    scipy.io.savemat(f"{name}.mat", matrices, format="4" if name < "v5" else "5", do_compression=name > "v7")
