"""The proof in words stands alone, and says no more than was proved."""

import json
import re
from fractions import Fraction
from hashlib import sha256

import pytest

import verified_maxcon as vm
from tests.checker.documents import FOLDER, NAMES, encoded, frozen, step
from tests.checker.table import small

A, B = [3, 1, 2, 4, 1, 2], [5, 3, 0, 4]


def loaded(name):
    return vm.Certificate.load(FOLDER / f"{name}.json")


def one_line(text):
    return " ".join(str(text).split())


def both_forms(certificate):
    return one_line(certificate), one_line(certificate.to_latex()).replace("$", "")


@pytest.mark.parametrize("name", NAMES)
def test_each_term_is_defined_where_it_first_appears(name):
    definitions = {
        r"\bF\(": r"[Ll]et F\(t\)",
        r"\bN\b": "Let N be",
        r"\bpair\b": r"Call \(i, j\) a pair of output k if",
        r"\bwitness\b": "A witness is",
        r"\bx_i\b": "Let x_i =",
    }
    for text in both_forms(loaded(name)):
        proof = re.split(r"Proof |\\begin\{proof\}", text)[1]
        for term, definition in definitions.items():
            if used := re.search(term, proof):
                defined = re.search(definition, proof)
                assert defined and defined.start() < used.start() < defined.end(), term


@pytest.mark.parametrize("name", ["enumerate", "maxcon", "mincon", "product_lse", "twist"])
def test_the_stated_formula_gives_whole_numbers_with_the_same_best_pairs(name):
    document = frozen(name)
    record = document["proofs"][0]["normalise"]
    formula = re.search("Let x_i = (.*?), y_j", one_line(loaded(name)))[1]
    key = "b" if record["swap"] else "a"
    assert f"{key}_i" in formula
    assert ("Exchange the two vectors" in one_line(loaded(name))) == record["swap"]

    # A space between two factors is a product.
    expression = re.sub(r"(?<=[0-9)]) (?=[i(])", " * ", formula)
    expression = re.sub("[0-9]+", r"Fraction(\g<0>)", expression)
    sign = -1 if document["operation"] == "mincon" else 1
    for i, text in enumerate(document[key]):
        if "inf" not in text:
            names = {f"{key}_i": Fraction(text), "i": i, "p": 5, "Fraction": Fraction}
            level = sign * Fraction(text) - Fraction(record["slope"]) * i
            assert eval(expression, names) == (level - 5) / Fraction(record["unit"])


def test_a_negative_slope_is_added(tmp_path):
    document = small(step("enumerate", (0, 4), (0, 3)))
    document["proofs"][0]["normalise"]["slope"] = "-199"
    (tmp_path / "slope.json").write_bytes(encoded(document))
    for text in both_forms(vm.Certificate.load(tmp_path / "slope.json")):
        assert "x_i = a_i + 199 i - p" in text
        assert "-199" not in text


def test_steps_are_told_in_the_order_of_their_outputs(tmp_path):
    steps = [step("enumerate", (k, k + 1), (0, 3)) for k in (2, 0, 3, 1)]
    (tmp_path / "steps.json").write_bytes(encoded(small(*steps)))
    for text in both_forms(vm.Certificate.load(tmp_path / "steps.json")):
        told = re.findall(r"Step (\d) covers the pairs with k = (\d)", text)
        assert told == [("1", "0"), ("2", "1"), ("3", "2"), ("4", "3")]


def test_the_package_and_the_paper_are_named():
    for text in both_forms(vm.maxcon(A, B).certificate):
        assert re.search(rf"verified-maxcon\W+{re.escape(vm.__version__)}", text)
        assert "Brysiewicz, Hauenstein and Hills" in text
        assert "arXiv:2306.11506" in text


def test_a_log_with_no_product_says_how_to_get_the_papers_proof():
    searched = one_line(vm.maxcon(A, B).certificate)
    assert "has no t" in searched
    assert 'method="lse"' in searched
    followed = one_line(vm.maxcon(A, B, method="lse").certificate)
    assert "Algorithm 1 with t =" in followed
    assert "has no t" not in followed


def test_the_latex_cites_the_hashes_that_the_checker_prints(tmp_path):
    data = json.dumps(frozen("product_lse"), indent=1).encode()
    (path := tmp_path / "indented.json").write_bytes(data)
    of_file = sha256(data).hexdigest()
    of_inputs = sha256(b"3,1,2,4,1,2\n5,3,0,4\n").hexdigest()

    certificate = vm.Certificate.load(path)
    for statement in str(vm.check(path)), str(vm.check(certificate)):
        assert f"inputs have SHA-256 {of_inputs}" in statement
        assert f"the file has SHA-256 {of_file}" in statement
    assert re.search(f"the inputs.*{of_inputs}.*\n.*the file.*{of_file}", certificate.to_latex())
    certificate.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == data


def test_a_delay_that_is_not_known_is_not_called_infinite():
    certificate = loaded("delay_unbounded")
    for text in (*both_forms(certificate), str(vm.check(certificate))):
        assert "the samples end before the service catches up" in text
        assert not re.search(r"\binf\b|\\infty", text)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("delay", ["assum", "whole steps", "falls below its last sample"]),
        ("backlog", ["assum", "at the times sampled"]),
        ("deconvolve", ["later samples could raise"]),
        ("subadditive_closure", ["at the times sampled"]),
        ("output_bounds", ["at the times sampled"]),
    ],
)
def test_a_statement_gives_its_assumptions(name, words):
    for text in (*both_forms(loaded(name)), str(vm.check(loaded(name)))):
        assert all(word in text.lower() for word in words), text


def test_a_claim_about_some_outputs_says_which():
    assert "c_(k-1) = min_i (a_i + b_(k-i)) for k from 1 to 5" in one_line(loaded("mincon"))
    some = vm.maxcon_all([A, B], length=3).certificate
    assert "for k from 0 to 2" in one_line(some)
    assert "3 outputs from index 0" in str(vm.check(some))


def test_only_the_first_few_convolutions_are_described():
    many = vm.maxcon_all([range(200)] * 6).certificate
    assert "Convolution 3 of 5" in one_line(many)
    assert "proves 2 more convolutions in the same way" in one_line(many)


def test_a_summary_gives_the_product_with_the_least_margin(tmp_path):
    document = frozen("product_lse")
    (product,) = document["proofs"][0]["steps"]
    margins = ["0.5", "0.4", "0.09", *["0.3"] * 6]
    document["proofs"][0]["steps"] = [
        product | {"outputs": [k, k + 1], "margin": margin} for k, margin in enumerate(margins)
    ]
    (tmp_path / "products.json").write_bytes(encoded(document))
    text = one_line(vm.Certificate.load(tmp_path / "products.json"))
    assert "least rounding margin covers the pairs with k = 2" in text
    assert "is at least 0.09." in text


@pytest.mark.parametrize(
    ("operation", "gaps", "sentence"),
    [
        (vm.max_subsums, "avoid", "Put -M in each gap"),
        (vm.min_subsums, "avoid", "Put M in each gap"),
        (vm.max_subsums, "zero", "Put 0 in each gap"),
    ],
)
def test_a_proof_says_how_the_gaps_were_filled(operation, gaps, sentence):
    for text in both_forms(operation([1, None, 2], gaps).certificate):
        assert sentence in text
    assert "gap" not in str(operation([1, 3, 2], gaps, lengths=[2]).certificate)
