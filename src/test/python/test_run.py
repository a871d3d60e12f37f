import os
import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import napa
import nibabel
import numpy as np
import pandas as pd
import pytest
from napa._inputs import Inputs
from scipy.ndimage import gaussian_filter
from scipy.stats import ttest_ind

GROUPS = {"case": "patient", "control": "control"}
ADJUSTED = {**GROUPS, "covariates": ["age", "site"], "permutations": 99}


def test_images_and_paths_equal_the_command(cohort):
    from nilearn import plotting

    scans = [nibabel.Nifti1Image(scan, np.eye(4)) for scan in cohort.values]
    images = cohort.paths[:8] + [nibabel.load(path) for path in cohort.paths[8:16]] + scans[16:]
    people = cohort.people.astype({"site": "category"}).set_index("subject")
    result = napa.run(images, subjects=people, mask=nibabel.Nifti1Image(np.ones((6, 5, 4)), np.eye(4)), **ADJUSTED)

    pd.testing.assert_frame_equal(result.locations, cohort.expected, check_exact=True)
    assert result.discoveries == cohort.expected.discovery.sum() == result.clusters["size"].sum()
    assert result.global_p == 0.01
    assert result.summary["blas"] == "openblas"
    written = nibabel.load(cohort.folder / "out/maps/discovery.nii.gz")
    np.testing.assert_array_equal(result.maps["discovery"].get_fdata(), written.get_fdata())
    assert plotting.plot_stat_map(result.maps["discovery_statistic"], bg_img=None).axes

    result.save("results")
    assert Path("results/locations.csv").read_bytes() == (cohort.folder / "out/locations.csv").read_bytes()
    assert "# images was given in memory." in Path("results/run.conf").read_text()
    with pytest.raises(napa.InputError, match="overwrite=True"):
        result.save("results")
    result.save("results", overwrite=True)
    Path("results/notes.txt").touch()
    with pytest.raises(napa.InputError, match="did not write"):
        result.save("results", overwrite=True)


def test_an_array_of_volumes_equals_the_command(cohort):
    result = napa.run(cohort.values, subjects=cohort.people, categorical="site", **ADJUSTED)
    np.testing.assert_array_equal(result.maps["q"].ravel(), cohort.expected.q)


def test_scans_are_smoothed_and_narrowed_to_a_region(cohort):
    atlas = nibabel.Nifti1Image(1 + np.indices((6, 5, 4), "i2")[0] // 3, np.eye(4))
    result = napa.run(cohort.paths, one_sample=True, smooth=2, atlas=atlas, regions=[2], method="bh")

    def blurred(values):
        return gaussian_filter(values, 2 / np.sqrt(8 * np.log(2)), mode="constant")

    expected = blurred(cohort.values.mean(0, float)) / blurred(np.ones((6, 5, 4)))
    expected[:3] = np.nan
    np.testing.assert_allclose(result.maps["estimate"].get_fdata(), expected, atol=1e-5)


def test_planes_come_back_in_their_shape_with_warnings(cohort):
    planes = cohort.values[..., 0]
    mask = np.arange(30).reshape(6, 5) != 7
    with pytest.warns(napa.NapaWarning, match="No labels were shuffled"):
        result = napa.run(planes, subjects=cohort.people[["group"]], mask=mask, permutations=0, **GROUPS)
    expected = ttest_ind(planes[1::2].astype(float), planes[::2].astype(float), equal_var=False).statistic
    np.testing.assert_allclose(result.maps["statistic"], np.where(mask, expected, np.nan), rtol=1e-10)


def test_labelled_matrices_are_matched_by_name(cohort):
    names = list("abcd")
    squares = cohort.values[:, :4, :4, 0].astype(float)
    squares = squares + squares.transpose(0, 2, 1)
    matrices = [pd.DataFrame(square, names, names).iloc[:: 1 - k % 2 * 2] for k, square in enumerate(squares)]
    result = napa.run(matrices=matrices, subjects=cohort.people, permutations=99, **GROUPS)
    expected = ttest_ind(squares[1::2], squares[::2], equal_var=False).statistic
    np.fill_diagonal(expected, np.nan)
    np.testing.assert_allclose(result.maps["statistic"], expected, rtol=1e-10)
    assert list(result.maps["statistic"].columns) == names

    matrices[0] = matrices[0].drop(index="d", columns="d")
    lacking = napa.run(matrices=matrices, subjects=cohort.people, permutations=99, **GROUPS)
    assert list(lacking.locations.n_control) == [12, 12, 11, 12, 11, 11]


@pytest.mark.filterwarnings("ignore::napa.NapaWarning")
def test_categories_keep_their_order_and_paths_start_from_the_working_folder(cohort):
    dose = pd.Categorical(cohort.people.group.map({"control": "=10", "patient": "9"}), ["9", "=10"])
    people = cohort.people.assign(dose=dose, site=cohort.people.site.astype(str).astype("category"))
    people["path"] = [os.path.relpath(path) for path in cohort.paths]
    result = napa.run(subjects=people, model="dose + age + site", test="dose", method="bh")
    np.testing.assert_allclose(result.locations.estimate, -cohort.expected.difference, rtol=1e-6)


@pytest.mark.filterwarnings("ignore::napa.NapaWarning")
def test_a_column_may_hold_images(cohort):
    maps = np.random.default_rng(2).normal(size=cohort.values.shape)
    people = cohort.people.assign(gm=pd.Series([nibabel.Nifti1Image(one, np.eye(4)) for one in maps], dtype=object))
    result = napa.run(cohort.paths, subjects=people, test="image(gm)", method="bh")
    expected = np.polyfit(maps[:, 0, 0, 0], cohort.values[:, 0, 0, 0], 1)[0]
    assert result.locations.estimate[0] == pytest.approx(expected)


def test_ids_are_made_up_only_where_no_column_looks_like_ids(cohort):
    people = cohort.people[["group"]].assign(mouse=np.arange(24) // 2)
    with pytest.raises(napa.InputError, match="'mouse' looks like ids that repeat"):
        napa.run(cohort.values, subjects=people, **GROUPS)


@pytest.mark.filterwarnings("ignore::napa.NapaWarning")
def test_several_tests_of_a_table_go_by_name(cohort):
    table = cohort.people.join(pd.DataFrame(cohort.values[:, :, 0, 0]).add_prefix("=region "))
    where = {"site": [0, 1]}
    result = napa.run(table=table, columns="=region*", model="group + age", test="all", where=where, permutations=99)
    assert list(result.tests) == ["group", "age"]
    assert result["group"].summary["n"] == 16
    assert list(result["group"].maps["discovery"].items())[:3] == [(f"=region {k}", 1) for k in range(3)]
    with pytest.raises(napa.InputError, match=r"result\['group'\]"):
        _ = result.locations


def test_null_check_gives_a_row_for_each_method(cohort):
    stack = nibabel.Nifti1Image(np.moveaxis(cohort.values, 0, -1), np.eye(4))
    rates = napa.null_check(stack, subjects=cohort.people, group="control", splits=3, methods=["bh", "laws"])
    assert set(zip(rates.method, rates.replicates, strict=True)) == {("bh", 3), ("laws", 3)}


def test_bad_input_has_the_commands_message(cohort):
    with pytest.raises(napa.InputError, match="^images.npy has 23 scans along its first axis"):
        napa.run(cohort.values[1:, :, 0, 0], subjects=cohort.people, **GROUPS)
    with pytest.raises(TypeError, match="covariate"):
        napa.run(cohort.values, covariate="age")
    with pytest.raises(napa.InputError, match="one shape for all scans"):
        napa.run([np.ones(3), np.ones(4)])


def test_a_changed_image_is_not_read_from_its_file(cohort, tmp_path):
    changed, moved = nibabel.load(cohort.paths[0]), nibabel.load(cohort.paths[1])
    moved.affine[0, 3] = 7
    changed = nibabel.Nifti1Image(changed.get_fdata() / 3, changed.affine, changed.header)
    Inputs({"images": [changed, moved]}, ["images"], tmp_path)
    first, second = map(nibabel.load, (tmp_path / "images.txt").read_text().splitlines())
    np.testing.assert_array_equal(first.get_fdata(), changed.get_fdata())
    assert second.affine[0, 3] == 7


def test_an_interrupt_ends_java_and_its_files_are_private(cohort, private):
    def children():
        return Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()

    def interrupt(line):
        (folder,) = private.glob("napa-*")
        assert stat.S_IMODE(folder.stat().st_mode) == 0o700
        assert len(children()) == len(before) + 2  # Java and its guard
        signal.raise_signal(signal.SIGINT)

    before = children()
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        napa.run(cohort.values, subjects=cohort.people, progress=interrupt, **GROUPS)
    assert children() == before


@pytest.mark.parametrize("end", [signal.SIGTERM, signal.SIGKILL])
def test_a_killed_python_leaves_neither_java_nor_files(cohort, private, end):
    def lives(pid):
        status = Path(f"/proc/{pid}/status")
        return status.exists() and "zombie" not in status.read_text()

    call = f"subjects={str(cohort.folder / 'people.csv')!r}, permutations=100000, progress=print, **{GROUPS!r}"
    script = [sys.executable, "-u", "-c", f"import napa; napa.run({call})"]
    with subprocess.Popen(script, env={**os.environ, "TMPDIR": str(private)}, stdout=subprocess.PIPE) as python:
        python.stdout.readline()
        children = Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text().split()
        assert len(children) == 2 and list(private.glob("napa-*"))
        python.send_signal(end)
    deadline = time.monotonic() + 15
    while any(map(lives, children)) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not any(map(lives, children))
    assert not list(private.iterdir())
