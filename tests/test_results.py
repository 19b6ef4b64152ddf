"""Results are values, and the public functions show what they take."""

import copy
import inspect
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest

import verified_maxcon as vm
from verified_maxcon import netcalc
from verified_maxcon.convolution import Convolution
from verified_maxcon.exact import ExactVector

SERVICE = [0, 0, 9, 18, 27]

# Each takes a curve of five samples.
OPERATIONS = {
    "maxcon": lambda v: vm.maxcon(v, [5, 3]),
    "mincon": lambda v: vm.mincon(v, [5, 3]),
    "enclosure": lambda v: vm.maxcon(v, ["1/3"], tolerance="0.5"),
    "maxcon_all": lambda v: vm.maxcon_all([v, [0, 1], v]),
    "certify_max": vm.certify_max,
    "max_subsums": vm.max_subsums,
    "gaps": lambda v: vm.max_subsums([*v, None, 1], gaps="avoid", lengths=[1, 4]),
    "maxcon_nd": lambda v: vm.maxcon_nd([v, v], [[0, 1]]),
    "rolling_ball": lambda v: vm.morphology.rolling_ball([v, v], radius=1),
    "deconvolve": lambda v: netcalc.deconvolve(v, SERVICE),
    "arrival_curve": netcalc.arrival_curve,
    "increments": lambda v: netcalc.arrival_curve(v, increments=True),
    "closure": netcalc.subadditive_closure,
    "tandem": lambda v: netcalc.tandem([v, SERVICE]),
    "output_bounds": lambda v: netcalc.output_bounds(v, SERVICE),
    "backlog": lambda v: netcalc.backlog(v, SERVICE),
    "delay": lambda v: netcalc.delay(v, SERVICE),
}
each_operation = pytest.mark.parametrize("operation", OPERATIONS.values(), ids=OPERATIONS)


@each_operation
def test_a_result_compares_hashes_copies_and_pickles(operation):
    result = operation([0, 4, 5, 6, 8])
    twins = [
        operation(np.array([0, 4, 5, 6, 8])),
        copy.copy(result),
        copy.deepcopy(result),
        pickle.loads(pickle.dumps(result)),
    ]
    for twin in twins:
        assert twin == result and hash(twin) == hash(result) and repr(twin) == repr(result)
        assert vm.check(twin.certificate) == vm.check(result.certificate)
    assert result != operation([0, 4, 5, 7, 8])


@pytest.mark.parametrize(
    "make",
    [
        lambda size: vm.check(vm.maxcon([size], [0]).certificate),
        lambda size: vm.tropical.amoeba([0, 1, size]),
        lambda size: vm.tropical.tentacle_lines([0, 1, size])[0],
        lambda size: vm.experiments.uniform(length=size, repetitions=2),
        lambda size: vm.experiments.clusters(resolution=size, repetitions=2),
        lambda size: vm.testing.audit(lambda a, b: [], seed=size),
    ],
)
def test_a_result_with_no_certificate_is_a_value_too(make):
    result = make(3)
    for twin in make(3), copy.deepcopy(result), pickle.loads(pickle.dumps(result)):
        assert twin == result and hash(twin) == hash(result)
    assert result != make(4)


def test_equality_is_of_claims_and_not_of_proofs_or_values():
    a, b = [3, 1, 2, 4], [5, 3, 0]
    assert vm.maxcon(a, b, method="lse") == vm.maxcon(a, b, method="direct")
    assert vm.certify_max(a, "lse") == vm.certify_max(a, "cauchy")
    assert vm.maxcon([1], [2]) != vm.maxcon([2], [1])
    assert vm.maxcon([1], [2]) != [3]
    assert vm.max_subsums(a) != netcalc.arrival_curve(a, increments=True)


def test_what_is_found_on_demand_survives_pickling():
    items = [[0, 6], [0, "-inf", 10], [0, "-inf", "-inf", 12]]
    assert pickle.loads(pickle.dumps(vm.maxcon_all(items))).choices(5) == [0, 2, 3]
    assert pickle.loads(pickle.dumps(vm.maxcon([3, 0], [5, 3], t=3))).witnesses == [0, 0, 1]


def run_out(*_):
    raise MemoryError


@pytest.mark.parametrize(
    ("operation", "read"),
    [
        ("maxcon", lambda result: result.values),
        ("maxcon", lambda result: result.witnesses),
        ("maxcon", list),
        ("maxcon", lambda result: np.asarray(result, float)),
        ("enclosure", lambda result: result.lower),
        ("enclosure", lambda result: result.upper),
        ("max_subsums", lambda result: result.starts),
        ("max_subsums", lambda result: result.means),
        ("maxcon_nd", lambda result: result.values),
        ("maxcon_nd", lambda result: result.witnesses),
        ("maxcon_nd", lambda result: result[0, :]),
        ("output_bounds", lambda result: result.lower),
        ("output_bounds", lambda result: result.upper),
    ],
)
def test_a_list_that_does_not_fit_in_memory_raises_limit_error(operation, read):
    result = OPERATIONS[operation]([0, 4, 5, 6, 8])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ExactVector, "tolist", run_out)
        patch.setattr(ExactVector, "floats", run_out)
        patch.setattr(Convolution, "witnesses", property(run_out))
        with pytest.raises(vm.LimitError, match="free some"):
            read(result)
    assert len(read(result)) > 0


def test_choices_that_do_not_fit_in_memory_raise_limit_error(monkeypatch):
    result = vm.maxcon_all([range(100), range(100)])
    monkeypatch.setattr(Convolution, "witnesses", property(run_out))
    with pytest.raises(vm.LimitError):
        result.choices(0)


def test_an_array_is_always_a_copy():
    with pytest.raises(ValueError, match="copy"):
        np.asarray(vm.maxcon([1], [2]), copy=False)


@each_operation
def test_a_result_from_floats_shows_no_long_fraction(operation):
    assert "/" not in repr(operation([0, 0.1, 0.3, 0.7, 0.8]))


def test_a_curve_from_floats_shows_decimals_and_any_curve_renders_in_jupyter():
    flow = netcalc.Curve.token_bucket(0.1, 0.7)
    assert repr(flow) == "<Curve([(0, 0, 0.7, 0.1)]), rounded>"
    total = netcalc.Curve.staircase(3, 2) + 1
    text = "".join(ElementTree.fromstring(total._repr_html_()).itertext())
    assert str(total) in text and str(total.certificate) in text


def test_decimals_are_marked_where_they_are_rounded():
    assert repr(vm.maxcon([0.1, 1e300], [0.2])) == "<maxcon: 2 values [0.3, 1e+300], rounded>"
    assert repr(vm.maxcon([0.5, 1], [0.25])) == "<maxcon: 2 values [0.75, 1.25]>"
    assert repr(vm.maxcon([Fraction(1, 2)], [1])) == "<maxcon: 1 values [3/2]>"
    assert repr(vm.certify_max([0.1])) == "<max: 0.1 with multiplicity 1, rounded>"


@each_operation
def test_a_result_renders_in_jupyter(operation):
    result = operation([0, 4, 5, 6, 8])
    text = "".join(ElementTree.fromstring(result._repr_html_()).itertext())
    assert repr(result)[1:-1] in text and str(result.certificate) in text


@pytest.mark.parametrize(
    "name",
    ["bounds", "experiments", "figures", "morphology", "netcalc", "smooth", "testing", "tropical"],
)
def test_a_subpackage_lists_only_public_names_and_no_function_hides_keywords(name):
    package = getattr(vm, name)
    assert dir(package) == sorted(package.__all__)
    for member in filter(inspect.isfunction, map(vars(package).get, package.__all__)):
        assert "work" not in inspect.signature(member).parameters
