"""Files that are broken, greedy, saved in another way, or honest but full of long numbers."""

import json
import random
from fractions import Fraction

import pytest

import verified_maxcon as vm
from verified_maxcon.checker import TOO_MUCH_WORK

from . import fuzz
from .documents import FOLDER, certificate, encoded, frozen, lse, maxcon, outcome, step
from .table import ALL, PROOF, REFUSED, STEP, TWIST, edit, small

GOOD = (FOLDER / "product_lse.json").read_bytes()


def nested_twists(depth):
    inner = '{"rule":"twist","outputs":[1,2],"indices":[[0,1]],"multiplier":1,"modulus":1,"steps":['
    steps = (
        inner.replace("[1,2]", "[0,1]")
        + inner * (depth - 1)
        + json.dumps(step("enumerate", (1, 2), (0, 1)))
    )
    return json.dumps(maxcon([1], [1], ["STEPS"])).replace('"STEPS"', steps + "]}" * depth).encode()


BROKEN = {
    "empty": b"",
    "cut short": GOOD[:200],
    "not JSON": b"3, 1, 2\n",
    "not text": bytes(range(128, 256)),
    "two documents": GOOD + GOOD,
    "a list": b"[1]",
    "version 3": GOOD.replace(b'"version":1', b'"version":3'),
    "version true": GOOD.replace(b'"version":1', b'"version":true'),
    "version 1.0": GOOD.replace(b'"version":1', b'"version":1.0'),
    "a key twice": GOOD.replace(b'"first":0', b'"first":1,"f\\u0069rst":0'),
    "a boolean": GOOD.replace(b'"first":0', b'"first":false'),
    "a float": GOOD.replace(b'"first":0', b'"first":0.0'),
    "NaN": GOOD.replace(b"null", b"NaN"),
    "a bare number": GOOD.replace(b'"8"', b"8"),
    "an exponent": GOOD.replace(b'"8"', b'"1e999999999"'),
    "a long index": GOOD.replace(b"[0,9]", b"[0," + b"9" * 5000 + b"]"),
    "an index out of range": GOOD.replace(b"[0,9]", b"[0,10]"),
    "a witness out of range": GOOD.replace(b"null", b"4294967296"),
    "a line break in a name": GOOD.replace(b'"floor"', b'"x\\ny\\u001b\\ud800":"1","floor"'),
    "deep lists": b"[" * 10**5 + b"]" * 10**5,
    "deep twists": nested_twists(5000),
}

LONG = 10**4000
GREEDY = {
    "a huge exponent": maxcon([0, 10**30], [0], [lse((0, 2), (0, 2), t=2, terms=1)]),
    "a huge modulus": small(step("twist", *ALL, **TWIST | {"modulus": 10**30 + 1})),
    "a modulus that would fill the memory": small(
        step("twist", *ALL, **TWIST | {"modulus": 4 * 10**6 + 1})
    ),
    "many windows in a twist": small(
        step(
            "twist",
            *ALL,
            multiplier=1,
            modulus=10**6,
            steps=[step("window", (10**6, 2 * 10**6), (0, 10**6), slope="0", floor="0")] * 9,
        )
    ),
    "a long scale for many entries": certificate(
        "maxcon_all", [], vectors=[["1"] * 30_000], first=0, c=["1"]
    )
    | {"scale": "1" + "0" * 10**5},
    "many squarings": certificate(
        "subadditive_closure", [None] * 20, curve=["1"] * 20_000, c=["0"]
    ),
    "a long slope times long entries": maxcon(
        [0] * 999 + [-LONG],
        [0] * 1000,
        [step("bound", (0, 1999), (0, 1000), block=1, slope=f"1/{LONG}")],
    ),
}

RESAVED = {
    "a byte-order mark": GOOD.decode().encode("utf-8-sig"),
    "UTF-16": GOOD.decode().encode("utf-16"),
    "UTF-16, big end first": ("\ufeff" + GOOD.decode()).encode("utf-16-be"),
    "CRLF": GOOD.replace(b"\n", b"\r\n"),
    "indented and sorted": json.dumps(json.loads(GOOD), indent="\t", sort_keys=True).encode(),
}


@pytest.fixture
def write(tmp_path):
    def written(document):
        (tmp_path / "file.json").write_bytes(encoded(document))
        return tmp_path / "file.json"

    return written


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_is_refused_in_one_line(name, write):
    for read in vm.check, lambda path: vm.Certificate.load(path).to_latex():
        with pytest.raises(vm.InvalidCertificate) as caught:
            read(write(BROKEN[name]))
        assert str(caught.value).isprintable() and len(str(caught.value)) < 300


def test_a_file_cut_anywhere_is_refused(write):
    for length in range(len(GOOD.rstrip())):
        with pytest.raises(vm.InvalidCertificate, match="cut short"):
            vm.check(write(GOOD[:length]))


@pytest.mark.parametrize("name", GREEDY)
def test_a_small_file_cannot_ask_for_enormous_work(name):
    assert outcome(GREEDY[name])[0] == TOO_MUCH_WORK


def test_the_limit_can_be_moved(write):
    # The default allows for about 1,250,000 places, and the steps of this twist are only looked at
    # past that.
    path = write(small(step("twist", *ALL, multiplier=1, modulus=1_300_000, steps=[])))
    with pytest.raises(vm.LimitError, match="max_work"):
        vm.check(path)
    with pytest.raises(vm.InvalidCertificate, match="no step covers"):
        vm.check(path, max_work=10**9)
    with pytest.raises(vm.LimitError, match="memory"):
        vm.check(write(GREEDY["a huge modulus"]), max_work=10**40)
    with pytest.raises(vm.LimitError, match="more than 100 units"):
        vm.check(write(GOOD), max_work=100)


@pytest.mark.parametrize("name", RESAVED)
def test_a_file_saved_in_another_way_verifies(name, write):
    expected = vm.check(FOLDER / "product_lse.json")
    assert (
        vm.check(write(RESAVED[name]))
        == vm.check(vm.Certificate.load(write(RESAVED[name])))
        == expected
    )


def test_a_loaded_file_prints_or_raises_our_own_errors(write):
    for case in REFUSED:
        if not case.options:
            with pytest.raises((vm.InvalidCertificate, vm.LimitError)):
                loaded = vm.Certificate.load(write(case.document))
                str(loaded)
                loaded.to_latex()


@pytest.mark.parametrize(
    ("document", "error"),
    [
        (small(*[lse(*ALL, t=3, terms=2, margin="wide")] * 9), vm.InvalidCertificate),
        (edit("product_lse", STEP, theorem="\x1b[2J"), vm.InvalidCertificate),
        (edit("max_lse", PROOF, note="1"), vm.InvalidCertificate),
        (edit("enumerate", STEP, indices=""), vm.InvalidCertificate),
        (edit("enumerate", PROOF, steps={}), vm.InvalidCertificate),
        (edit("enumerate", scale="0"), vm.InvalidCertificate),
        (edit("maxcon", scale="2"), vm.InvalidCertificate),
        (edit("maxcon_all", vectors=[]), vm.InvalidCertificate),
        (nested_twists(40), vm.LimitError),
        (GREEDY["a long scale for many entries"], vm.LimitError),
    ],
    ids=range(10),
)
def test_load_refuses_what_it_could_not_show_or_save(document, error, write):
    with pytest.raises(error):
        vm.Certificate.load(write(document))


def test_inputs_must_be_the_certificates_own():
    path, a, b = (
        FOLDER / "maxcon.json",
        [0.5, "-inf", float("-inf"), 3],
        [Fraction(-2, 3), "-inf", "4.0"],
    )
    assert vm.check(path, inputs=[a, b]).lengths == (4, 3)
    assert vm.check(
        FOLDER / "mincon.json", inputs=(iter(map(str, frozen("mincon")[key])) for key in "ab")
    )
    for inputs in (
        [b, a],
        [a],
        [],
        [a, b, b],
        [a, b[:2]],
        [a, [-2 / 3, "-inf", 4]],
        [a, ["-2/3", "inf", 4]],
    ):
        with pytest.raises(vm.InvalidCertificate, match="about other vectors"):
            vm.check(path, inputs=inputs)
    for inputs in 5, "ab", {"a": a, "b": b}, [1, 2]:
        with pytest.raises(vm.InputError):
            vm.check(path, inputs=inputs)


def doubles(seed, count):
    rng = random.Random(seed)
    return [rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300) for _ in range(count)] + [
        1e-300,
        1e300,
    ]


HUGE, DIGITS = 7 * 10**99_990, [k * k % 11 for k in range(40)]
T, ALPHA = Fraction(10**199 + 1, 10**195 + 3), Fraction(10**199 + 1, 10**199)
HONEST = {
    "long entries": lambda: vm.maxcon([HUGE, 1, -HUGE // 3], [HUGE // 9, 0]),
    "one long entry": lambda: vm.maxcon([-HUGE, *DIGITS], DIGITS),
    "one long denominator": lambda: vm.mincon([Fraction(1, HUGE), *DIGITS], DIGITS),
    "an enclosure": lambda: vm.maxcon([Fraction(1, HUGE), *DIGITS], DIGITS, tolerance="0.01"),
    "subsums": lambda: vm.max_subsums([-HUGE, *DIGITS]),
    "many vectors": lambda: vm.maxcon_all([[0, -HUGE], *[[0, 2, 1]] * 20]),
    "doubles": lambda: vm.maxcon(doubles(0, 300), doubles(1, 300)),
    "t": lambda: vm.maxcon(DIGITS, DIGITS, t=10**199 + 7),
    "t and alpha": lambda: vm.maxcon(DIGITS, DIGITS, t=T, alpha=ALPHA),
    "the maximum of long entries": lambda: vm.certify_max([HUGE, 0, HUGE - 1]),
    "the maximum of doubles": lambda: vm.certify_max(
        doubles(2, 30), "difference", t=T, alpha=ALPHA
    ),
}


@pytest.mark.parametrize("name", HONEST)
def test_long_numbers_pass_the_default_limit(name, tmp_path):
    made = HONEST[name]().certificate
    made.save(tmp_path / "long.json")
    assert vm.check(tmp_path / "long.json").sha256 == made.inputs_sha256
    assert vm.Certificate.load(tmp_path / "long.json").sha256 == made.sha256


def test_a_short_run_of_the_fuzzer():
    verdicts, _ = fuzz.run(range(600))
    assert {"verified", "rejected", "unreadable"} <= set(verdicts)
