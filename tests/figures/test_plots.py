import dataclasses
import math
from fractions import Fraction

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from verified_maxcon import BoundError, InputError, LimitError, experiments, figures
from verified_maxcon.figures import style

SIMPLE = [1, 2, 3, 4, 5, 6, 7]
REPEATED = [*SIMPLE, 7, 7, 7, 7]
OF_A_VECTOR = [
    figures.plot_amoeba,
    figures.plot_cauchy_contour,
    figures.plot_cauchy_error,
    figures.plot_convergence,
    figures.plot_fan,
    figures.plot_magnitudes,
    figures.plot_multiplicity,
    figures.plot_pnorm,
    figures.plot_polygon,
    figures.plot_slopes,
    figures.plot_subsum_errors,
    figures.plot_subsums,
]


def curve(ax, label):
    (line,) = (line for line in ax.lines if line.get_label() == label)
    return np.asarray(line.get_xdata(), float), np.asarray(line.get_ydata(), float)


def thresholds(ax):
    return [line.get_xdata()[0] for line in ax.lines if line.get_label().startswith("proved for")]


def power_sum(v, t):
    return sum(t**x for x in v)


@pytest.mark.parametrize("plot", OF_A_VECTOR)
@pytest.mark.parametrize("v", [[5], [2, 2], [0, 6, 6, 3]])
def test_each_plot_labels_the_given_axes(plot, v):
    ax = Figure().add_subplot()
    assert plot(v, ax=ax) is ax
    assert ax.has_data() and ax.get_xlabel() and ax.get_ylabel()
    if plot is not figures.plot_subsums:
        assert ax.get_title() == f"$v = ({', '.join(map(str, v))})$"


def test_a_title_of_the_users_is_kept():
    ax = Figure().add_subplot(title="mine")
    assert figures.plot_fan([0, 1], ax=ax).get_title() == "mine"


def colour(ax, label):
    (line,) = (line for line in ax.lines if line.get_label().startswith(label))
    return line.get_color()


def test_a_quantity_has_one_colour_whatever_else_is_drawn():
    together = figures.plot_magnitudes([1, 2], alphas=2)
    without_logsumexp = figures.plot_convergence([1, 2], logsumexp=False, alphas=2)
    slopes = figures.plot_slopes([1, 2])
    assert colour(together, "$L$") == colour(slopes, "slope $L")
    assert colour(together, "$R$") == colour(without_logsumexp, "$R$") == colour(slopes, "slope $R")
    assert colour(together, "$D$") == colour(without_logsumexp, "$D$")
    assert colour(together, r"$\|v") == colour(figures.plot_pnorm([1, 2]), r"$\|v")
    curves = together.lines[:4]
    assert len({line.get_color() for line in curves}) == 4


def test_convergence_shows_the_definitions():
    ax = figures.plot_convergence(REPEATED, alphas=[2])
    t, heights = curve(ax, "$L$")
    total = power_sum(REPEATED, t)
    assert heights == pytest.approx(np.log(total) / np.log(t))
    assert curve(ax, "$R$")[1] == pytest.approx(sum(x * t**x for x in REPEATED) / total)
    assert curve(ax, r"$D$, $\alpha = 2$")[1] == pytest.approx(
        np.log2(power_sum(REPEATED, 2 * t) / total)
    )


def test_thresholds_are_those_of_the_papers_examples():
    assert thresholds(figures.plot_convergence(SIMPLE)) == [3.01, 6.01]
    assert thresholds(figures.plot_convergence(REPEATED)) == [6.01, 2.72]
    assert thresholds(figures.plot_multiplicity(REPEATED)) == [6.01]


@pytest.mark.parametrize("v", [[0.3, 0.9, 0.9 - 1e-9, 0.1], [0, "1/2", 1, 1], [0, 40, 90]])
def test_each_marked_threshold_keeps_its_promise(v):
    top = max(map(Fraction, v))
    for ax in (
        figures.plot_convergence(v, alphas=(2, "1/2"), delta="1/4"),
        figures.plot_pnorm(v, delta="1/4"),
    ):
        marks = [
            line.get_ydata()[0] for line in ax.lines if line.get_label().startswith("proved for")
        ]
        assert marks and all(abs(mark - top) < 0.25 for mark in marks)


def test_estimates_of_the_multiplicity_and_the_gap():
    t, heights = curve(figures.plot_multiplicity([9, 9, 7]), "$t^{L - M}$")
    assert heights == pytest.approx(2 + t**-2)
    t, heights = curve(figures.plot_second_gap([0, 3]), "Theorem 3.11")
    assert heights == pytest.approx(3 * (t**3 - 1) / (t**3 + 1))


def test_a_pole_of_the_accelerated_estimate_leaves_a_gap():
    # With weights t and 5 on the entries 1 and 0, the third cumulant changes sign at t = 5.
    t, heights = curve(figures.plot_convergence([1, *[0] * 5], accelerated=True), "Theorem 3.11")
    assert t[np.isnan(heights)] == pytest.approx([5], rel=0.02)
    ax = figures.plot_convergence(
        [1, *[0] * 5], logsumexp=False, orders=(), accelerated=True, stop=5
    )
    t, heights = curve(ax, "Theorem 3.11")
    assert t[np.isnan(heights)].tolist() == [5]


def test_magnitudes():
    ax = figures.plot_magnitudes([3, 3], alphas=2)
    x, y = curve(ax, "$L$")
    assert y == pytest.approx(3 * x / (x - math.log(2)))
    assert curve(ax, "$R$")[0] == pytest.approx(x + math.log(3))
    assert curve(ax, r"$D$, $\alpha = 2$")[0] == pytest.approx(x + math.log(8))


def test_the_amoeba_and_its_slopes():
    ax = figures.plot_slopes([0, 1, 1], u=2)
    u, s = curve(ax, r"$s = \log F$")
    assert s == pytest.approx(np.log(1 + 2 * np.exp(u)))
    slopes = [np.diff(line.get_ydata()) / np.diff(line.get_xdata()) for line in ax.lines[2:4]]
    total = 1 + 2 * math.exp(2)
    assert np.ravel(slopes) == pytest.approx([math.log(total) / 2, 1 - 1 / total])


def test_the_contour_shows_the_poles_and_the_error():
    x, y = curve(figures.plot_cauchy_contour([3, 1, 1, 1, 1]), "other poles")
    assert sorted(y) == pytest.approx([-0.5, 0.5]) and x == pytest.approx([0, 0])
    ax = figures.plot_cauchy_error([8, 7], radius="1/8", nodes=30)
    nodes, errors = curve(ax, "error")
    assert errors == pytest.approx(-np.log10(np.abs((-8.0) ** nodes - 1)))
    assert (errors <= curve(ax, "proved bound")[1]).all()


def test_heat_maps_put_each_pixel_in_its_place():
    image = figures.plot_race(experiments.integers(length=5, repetitions=1)).images[0]
    assert list(image.get_extent()) == [0.5, 5.5, 0.5, 5.5] and image.origin == "lower"
    assert image.get_array().mask[4, 0] and image.get_array()[4, 4] == pytest.approx(math.log(5))
    ax = figures.plot_clusters(experiments.clusters(resolution=20, repetitions=4), successes=True)
    assert ax.get_ylabel() == "gap $g$" and ax.images[0].get_array()[
        [0, 19], [19, 19]
    ].tolist() == [0, 4]


@pytest.mark.parametrize("is_in_a_grid", [True, False])
def test_a_race_shows_its_first_row_beneath_the_heat_map(is_in_a_grid):
    race = experiments.uniform("1/n", length=12, repetitions=3)
    figure = Figure()
    ax = figure.add_subplot() if is_in_a_grid else figure.add_axes((0.1, 0.1, 0.8, 0.8))
    assert figures.plot_race(race, ax=ax) is ax
    assert ax.get_title() == "reals, tolerance $1/n$"
    first_row = figure.axes[-1]
    for_ratio, for_logsumexp = first_row.patches
    assert (for_ratio.get_data().values + for_logsumexp.get_data().values == race.score[0]).all()
    assert for_logsumexp.get_data().values.max() == 0 > for_logsumexp.get_data().values.min()
    assert to_hex(for_logsumexp.get_facecolor()) == style.LOGSUMEXP.colour.lower()
    assert first_row.get_position().y1 < ax.get_position().y0
    assert first_row.get_xlim() == ax.get_xlim() == (0.5, 12.5)


def test_a_negative_score_in_another_row_gets_a_cross():
    race = experiments.integers(length=5, repetitions=1)
    scores = np.abs(race.score)
    scores[2, 3] = -1
    (crosses,) = figures.plot_race(dataclasses.replace(race, score=scores)).lines
    assert crosses.get_xydata().tolist() == [[4, 3]]


def test_subsums_past_the_range_of_doubles():
    ax = figures.plot_subsums([10**400, Fraction(10**400, 2)], minimum=True)
    assert ax.lines[0].get_xydata().tolist() == [[1, 1], [2, 0.5]]
    assert ax.get_ylabel() == "least sum (in units of $10^{400}$)"


def test_service_curves_leave_gaps_at_infinities():
    ax = figures.plot_service([0, 2, 3], [0, Fraction(1, 2), 1], [0, 2, math.inf], step="1/4")
    times, upper = curve(ax, "upper bound on the output")
    assert times.tolist() == [0, 0.25, 0.5] and upper[1] == 2 and math.isnan(upper[2])


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: figures.plot_second_gap([1, 1]), InputError),
        (lambda: figures.plot_pnorm([-1, 1]), InputError),
        (lambda: figures.plot_multiplicity([0.5, 1]), InputError),
        (lambda: figures.plot_magnitudes([0, 1]), InputError),
        (lambda: figures.plot_convergence([1], logsumexp=False, orders=()), InputError),
        (lambda: figures.plot_convergence([1], stop=1), InputError),
        (lambda: figures.plot_convergence(range(10**5)), LimitError),
        (lambda: figures.plot_amoeba([0, 1, 10**6]), LimitError),
        (lambda: figures.plot_cauchy_error([3, *[2] * 10, 0], radius="1/2"), BoundError),
        (lambda: figures.plot_service([1], [1], step=0), InputError),
        (lambda: figures.plot_race([1]), InputError),
        (lambda: figures.plot_clusters([1]), InputError),
        (lambda: figures.plot_subsums([1, 2], lengths=[0, 1]), InputError),
        (lambda: figures.plot_tropical([0, 1], ax=Figure().subplots(1, 2)), InputError),
        (lambda: figures.plot_convergence([-math.inf]), InputError),
        (lambda: figures.plot_convergence([0, 10**13]), LimitError),
        (lambda: figures.plot_convergence([0, 1], delta="0.001"), LimitError),
        (lambda: figures.plot_convergence(np.zeros(10**5 + 1, int)), LimitError),
        (lambda: figures.plot_cauchy_error([0, 1], nodes=257), LimitError),
        (lambda: figures.plot_cauchy_contour([0, 2000]), LimitError),
    ],
)
def test_bad_input(call, error):
    with pytest.raises(error):
        call()
