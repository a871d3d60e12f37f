"""The keywords and their help. src/test/python/write_keywords.py writes them from the declared options."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

INPUT_OPTIONS = {
    "subjects",
    "images",
    "stack-in-order",
    "table",
    "matrices",
    "statistics",
    "auxiliary",
    "store",
    "mask",
    "resample",
    "smooth",
    "surface",
    "subject-column",
    "group-column",
    "value-column",
    "coordinates",
    "series",
    "scan-columns",
    "columns",
    "edges",
    "edge-separator",
    "nodes",
}


class Run(TypedDict, total=False):
    """Keywords:

    subjects: One row a subject or scan: subject, group, covariates and, for images, path.
    images: In place of path: a pattern holding {subject}. Or, in row order: one 4-D image, a .txt list of images,
        or a .npy array of lines or planes.
    stack_in_order: The volumes of a 4-D image do follow the rows, so give no warning of their order.
    table: Values in a long or wide table (text, .xlsx or Parquet), or a pattern holding {subject}.
    matrices: A network for each scan: a square matrix as text, .npy, .mat or .pconn.nii, or a list of edges. Or, in
        row order: one stack, or a .txt list of files.
    statistics: Ready-made tests: a z map, or a table of coordinates, p or statistic, and auxiliary.
    auxiliary: With a z map as --statistics: a map of the auxiliary statistic.
    store: A cohort store.
    mask: Test only where this image is not zero. With {subject} or another column: each scan's own mask, outside
        which it is missing.
    resample: Interpolate every image onto the grid of this one. Nothing is registered.
    smooth: Smooth each scan with a Gaussian of this full width at half maximum, in the volume or along the mesh.
    surface: The mesh of per-vertex data; for CIFTI, LEFT,RIGHT.
    subject_column: The column of subject ids, or two names where a table and the subjects file differ.
    group_column: The column of group labels.
    value_column: The column of values in a long table, or a list of them to test each.
    coordinates: The one to three columns of coordinates.
    series: The columns that tell separate series apart, such as tracts.
    scan_columns: Further columns of a table that tell a subject's scans apart.
    columns: The columns of a wide table that are regions, such as '*_thickness'.
    edges: The two columns of nodes in a long table of edges.
    edge_separator: The columns of a wide table are edges, with this text between their two nodes.
    nodes: A row a node: name, and optionally index, network, x, y and z.
    case: The first group. Every difference is case minus control.
    control: The second group.
    test: In place of two groups: a slope, any difference among levels, or A:B for an interaction. With --model: a
        term of it, 1 for the mean, COLUMN[A,B] for level A minus level B, a weighted sum such as 'dx[a] - (dx[b] +
        dx[c])/2', or a simple effect such as 'group | visit=2'. A list, or all for every term, makes several tests.
    model: As in R and lme4, such as 'group * within(age) + sex + (1 | subject)'. Rows that share what stands after
        the bar are one unit.
    correlation: How alike one subject's or family's scans are, in place of the estimate. 0 gives least squares.
    where: Only these rows. Repeat it for further columns, or for further values of one.
    one_sample: Test whether the mean is 0.
    group: With --test or --one-sample: only this group's subjects.
    design: FSL's design.mat, or a plain matrix, with rows in the order of the images.
    contrasts: FSL's design.con, or a plain matrix.
    contrast: Which of the contrasts to test, from 1, or all.
    f_tests: FSL's design.fts, to test several of the contrasts together.
    f_test: Which of the F tests to make, from 1, or all.
    blocks: FSL's design.grp. Ten blocks or more are independent units; within fewer, rows are permuted.
    covariates: Adjust for these columns: numbers, categories, or paths of images. global() is each scan's mean over
        the mask.
    categorical: Covariates whose numbers are codes, such as a numbered site.
    levels: Repeat it to give a column's levels in their order. A difference is the later minus the earlier.
    strata: Adjust for a site or scanner, and shuffle only within it.
    paired: Each subject was measured in both groups.
    weights: Weigh each scan by its own noise, or by a column such as its number of trials. Choose before seeing the
        result.
    missing: drop-subject or drop-location. By default a subject is left out only where its value is missing.
    min_present: The share of each group that needs a value at a location for it to be tested (default 0.5).
    missing_codes: More spellings of a missing covariate, such as -9999. none takes every number as it stands.
    zero_is_missing: Read every value of exactly 0 as missing.
    zero_is_value: Keep the zeros that look like failed measurements.
    scale: Divide each scan by its own mean or sd over the mask.
    mask_threshold: Test only where every scan is above this value.
    regions: With --atlas: test only within these regions, such as 'Hippocampus_*,Amygdala_L'.
    region_means: With --atlas: test each region's mean, and write the means to region_means.csv.
    method: One of calibrated, napa, laws, gap, gap-laws, bh, tfce, cluster-mass, max-t. The first is the default.
    compare: Also run the other methods, and report their counts and overlaps.
    pairwise: Beside a test of any difference among levels, test every pair of them.
    for_each: Make each test for each value of this column, such as a measure.
    joint: Also test all measures together.
    conjunction: With several t tests or measures, also test where all of them hold, in the same direction.
    across_tests: corrected (default) holds the error rate over all tests of the run, and separate within each.
    min_cluster_size: Leave smaller clusters out of the report's tables and figures. No discovery changes.
    measure: What the values are, such as thickness (mm), for the figures and the methods.
    atlas: Region numbers as an image, .annot, .label.gii or .dlabel.nii, to name the clusters.
    atlas_labels: The names of the atlas's regions.
    display_surface: An inflated mesh for the figures, given like --surface.
    background: An underlay for the report: an image, or sulcal depth.
    slices: The slices of the page's montage in millimetres, such as z=-12,0,12.
    colour_range: The sizes of the statistic at the ends of the colour bar, in either direction.
    alpha: The error rate to hold (default 0.05).
    alternative: two-sided (default), greater or less.
    min_effect: Test whether the effect is beyond ±D, in the units of the estimate.
    max_p: No discovery of the default method has a larger p of its own (default 0.5).
    seed: Seeds everything random (default 1).
    permutations: How often to shuffle (default 199 to 1999 by the number of locations, doubled up to 3999 until the
        result is settled; at least 999 for family-wise methods; more for a small alpha).
    spatial_bandwidth: How far a neighbourhood reaches, in the units of the coordinates. By default it follows from
        them.
    auxiliary_bandwidth: How alike two auxiliary statistics must be for the method napa to pool them.
    cluster_p: The p at which cluster-mass forms its clusters (default 0.001).
    connectivity: A voxel's neighbours in a cluster: across faces (default), also edges, or also corners.
    skeleton: The mask is a skeleton, as in TBSS: 26 neighbours, and 1 as TFCE's power of extent.
    tfce_extent: TFCE's power of extent (default 0.5 for voxels and edges, and otherwise 1).
    tfce_height: TFCE's power of height (default 2).
    tau: The p from which the published methods take a location to have no effect.
    kernel: How neighbours are summed: exact, fast by binning them, or auto (default) by their number.
    distance: How calibrated measures distance on a surface: mesh (default) or straight.
    tile_size: The most locations that a task fits at once. Lower it to save memory; results change only by
        rounding.
    config: Options from a file, such as an earlier run.conf. The command line wins.
    out: Where the results go.
    overwrite: Replace earlier results in that folder.
    verbose: Show Spark's log, and the details of a failure.
    driver_memory: The heap, such as 4g. By default about a quarter of the memory.
    master: Run through spark-submit, whose other options may be given too.
    conf: A Spark setting.
    """

    subjects: Any
    stack_in_order: bool
    matrices: Any
    statistics: Any
    auxiliary: Any
    store: Any
    mask: Any
    resample: Any
    smooth: str
    surface: Any
    subject_column: str
    group_column: str
    value_column: str | Sequence[str]
    coordinates: str | Sequence[str]
    series: str | Sequence[str]
    scan_columns: str | Sequence[str]
    columns: str | Sequence[str]
    edges: str | Sequence[str]
    edge_separator: str
    nodes: Any
    case: str | float
    control: str | float
    test: str | Sequence[str]
    model: str
    correlation: float
    where: Mapping[str, Any] | str | Sequence[str]
    one_sample: bool
    group: str | float
    design: Any
    contrasts: Any
    contrast: int | str
    f_tests: Any
    f_test: int | str
    blocks: Any
    covariates: str | Sequence[str]
    categorical: str | Sequence[str]
    levels: Mapping[str, Any] | str | Sequence[str]
    strata: str
    paired: bool
    weights: str
    missing: str
    min_present: float
    missing_codes: str | Sequence[str]
    zero_is_missing: bool
    zero_is_value: bool
    scale: str
    mask_threshold: str
    regions: str | Sequence[str]
    region_means: bool
    method: str
    compare: bool
    pairwise: bool
    for_each: str
    joint: bool
    conjunction: bool
    across_tests: str
    min_cluster_size: int
    measure: str
    atlas: Any
    atlas_labels: Any
    display_surface: Any
    background: Any
    slices: str
    colour_range: str
    alpha: float
    alternative: str
    min_effect: float
    max_p: float
    seed: int
    permutations: int
    spatial_bandwidth: float
    auxiliary_bandwidth: float
    cluster_p: float
    connectivity: int
    skeleton: bool
    tfce_extent: float
    tfce_height: float
    tau: float
    kernel: str
    distance: str
    tile_size: int
    config: str | os.PathLike[str]
    out: str | os.PathLike[str]
    overwrite: bool
    verbose: bool
    driver_memory: str
    master: str
    conf: Mapping[str, Any] | str | Sequence[str]


class NullCheck(TypedDict, total=False):
    """Keywords:

    subjects: One row a subject or scan: subject, group, covariates and, for images, path.
    images: In place of path: a pattern holding {subject}. Or, in row order: one 4-D image, a .txt list of images,
        or a .npy array of lines or planes.
    stack_in_order: The volumes of a 4-D image do follow the rows, so give no warning of their order.
    table: Values in a long or wide table (text, .xlsx or Parquet), or a pattern holding {subject}.
    matrices: A network for each scan: a square matrix as text, .npy, .mat or .pconn.nii, or a list of edges. Or, in
        row order: one stack, or a .txt list of files.
    store: A cohort store.
    mask: Test only where this image is not zero. With {subject} or another column: each scan's own mask, outside
        which it is missing.
    resample: Interpolate every image onto the grid of this one. Nothing is registered.
    smooth: Smooth each scan with a Gaussian of this full width at half maximum, in the volume or along the mesh.
    surface: The mesh of per-vertex data; for CIFTI, LEFT,RIGHT.
    subject_column: The column of subject ids, or two names where a table and the subjects file differ.
    group_column: The column of group labels.
    value_column: The column of values in a long table, or a list of them to test each.
    coordinates: The one to three columns of coordinates.
    series: The columns that tell separate series apart, such as tracts.
    scan_columns: Further columns of a table that tell a subject's scans apart.
    columns: The columns of a wide table that are regions, such as '*_thickness'.
    edges: The two columns of nodes in a long table of edges.
    edge_separator: The columns of a wide table are edges, with this text between their two nodes.
    nodes: A row a node: name, and optionally index, network, x, y and z.
    case: The first group. Every difference is case minus control.
    control: Is split when there is no --group, so that a run.conf can be given as it is.
    test: In place of two groups: a slope, any difference among levels, or A:B for an interaction. With --model: a
        term of it, 1 for the mean, COLUMN[A,B] for level A minus level B, a weighted sum such as 'dx[a] - (dx[b] +
        dx[c])/2', or a simple effect such as 'group | visit=2'. A list, or all for every term, makes several tests.
    model: As in R and lme4, such as 'group * within(age) + sex + (1 | subject)'. Rows that share what stands after
        the bar are one unit.
    correlation: How alike one subject's or family's scans are, in place of the estimate. 0 gives least squares.
    where: Only these rows. Repeat it for further columns, or for further values of one.
    one_sample: Test whether the mean is 0.
    group: The group to halve at random, or to which --test or --one-sample is limited.
    design: FSL's design.mat, or a plain matrix, with rows in the order of the images.
    contrasts: FSL's design.con, or a plain matrix.
    contrast: Which of the contrasts to test, from 1, or all.
    f_tests: FSL's design.fts, to test several of the contrasts together.
    f_test: Which of the F tests to make, from 1, or all.
    blocks: FSL's design.grp. Ten blocks or more are independent units; within fewer, rows are permuted.
    covariates: Adjust for these columns: numbers, categories, or paths of images. global() is each scan's mean over
        the mask.
    categorical: Covariates whose numbers are codes, such as a numbered site.
    levels: Repeat it to give a column's levels in their order. A difference is the later minus the earlier.
    strata: Adjust for a site or scanner, and shuffle only within it.
    paired: Each subject was measured in both groups.
    weights: Weigh each scan by its own noise, or by a column such as its number of trials. Choose before seeing the
        result.
    missing: drop-subject or drop-location. By default a subject is left out only where its value is missing.
    min_present: The share of each group that needs a value at a location for it to be tested (default 0.5).
    missing_codes: More spellings of a missing covariate, such as -9999. none takes every number as it stands.
    zero_is_missing: Read every value of exactly 0 as missing.
    zero_is_value: Keep the zeros that look like failed measurements.
    scale: Divide each scan by its own mean or sd over the mask.
    mask_threshold: Test only where every scan is above this value.
    regions: With --atlas: test only within these regions, such as 'Hippocampus_*,Amygdala_L'.
    region_means: With --atlas: test each region's mean, and write the means to region_means.csv.
    atlas: Region numbers as an image, .annot, .label.gii or .dlabel.nii, to name the clusters.
    atlas_labels: The names of the atlas's regions.
    splits: How many random splits (default 200).
    methods: Some of calibrated, napa, laws, gap, gap-laws, bh, tfce, cluster-mass, max-t, bh-welch, oracle and at-
        least (default: all that hold the false discovery rate).
    alpha: The error rate to hold (default 0.05).
    alternative: two-sided (default), greater or less.
    min_effect: Test whether the effect is beyond ±D, in the units of the estimate.
    max_p: No discovery of the default method has a larger p of its own (default 0.5).
    seed: Seeds everything random (default 1).
    permutations: How often calibrated shuffles in each split (default 199).
    spatial_bandwidth: How far a neighbourhood reaches, in the units of the coordinates. By default it follows from
        them.
    auxiliary_bandwidth: How alike two auxiliary statistics must be for the method napa to pool them.
    cluster_p: The p at which cluster-mass forms its clusters (default 0.001).
    connectivity: A voxel's neighbours in a cluster: across faces (default), also edges, or also corners.
    skeleton: The mask is a skeleton, as in TBSS: 26 neighbours, and 1 as TFCE's power of extent.
    tfce_extent: TFCE's power of extent (default 0.5 for voxels and edges, and otherwise 1).
    tfce_height: TFCE's power of height (default 2).
    tau: The p from which the published methods take a location to have no effect.
    kernel: fast (default), exact or auto.
    distance: How calibrated measures distance on a surface: mesh (default) or straight.
    tile_size: The most locations that a task fits at once. Lower it to save memory; results change only by
        rounding.
    config: Options from a file, such as an earlier run.conf. The command line wins.
    out: Where the results go.
    overwrite: Replace earlier results in that folder.
    verbose: Show Spark's log, and the details of a failure.
    driver_memory: The heap, such as 4g. By default about a quarter of the memory.
    master: Run through spark-submit, whose other options may be given too.
    conf: A Spark setting.
    """

    subjects: Any
    stack_in_order: bool
    matrices: Any
    store: Any
    mask: Any
    resample: Any
    smooth: str
    surface: Any
    subject_column: str
    group_column: str
    value_column: str | Sequence[str]
    coordinates: str | Sequence[str]
    series: str | Sequence[str]
    scan_columns: str | Sequence[str]
    columns: str | Sequence[str]
    edges: str | Sequence[str]
    edge_separator: str
    nodes: Any
    case: str | float
    control: str | float
    test: str | Sequence[str]
    model: str
    correlation: float
    where: Mapping[str, Any] | str | Sequence[str]
    one_sample: bool
    group: str | float
    design: Any
    contrasts: Any
    contrast: int | str
    f_tests: Any
    f_test: int | str
    blocks: Any
    covariates: str | Sequence[str]
    categorical: str | Sequence[str]
    levels: Mapping[str, Any] | str | Sequence[str]
    strata: str
    paired: bool
    weights: str
    missing: str
    min_present: float
    missing_codes: str | Sequence[str]
    zero_is_missing: bool
    zero_is_value: bool
    scale: str
    mask_threshold: str
    regions: str | Sequence[str]
    region_means: bool
    atlas: Any
    atlas_labels: Any
    splits: int
    methods: str | Sequence[str]
    alpha: float
    alternative: str
    min_effect: float
    max_p: float
    seed: int
    permutations: int
    spatial_bandwidth: float
    auxiliary_bandwidth: float
    cluster_p: float
    connectivity: int
    skeleton: bool
    tfce_extent: float
    tfce_height: float
    tau: float
    kernel: str
    distance: str
    tile_size: int
    config: str | os.PathLike[str]
    out: str | os.PathLike[str]
    overwrite: bool
    verbose: bool
    driver_memory: str
    master: str
    conf: Mapping[str, Any] | str | Sequence[str]
