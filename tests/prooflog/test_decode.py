"""`Certificate.load` refuses a file that is not well formed, and says why."""

import json

import pytest

import verified_maxcon as vm
from tests.checker.documents import frozen

F = ("f",)
PROOF = ("proofs", 0)
STEP = (*PROOF, "steps", 0)


@pytest.mark.parametrize(
    ("name", "place", "changes", "reason"),
    [
        ("maxcon", (), {"operation": "sum"}, "unknown name"),
        ("maxcon", (), {"version": 99}, "up to version"),
        ("maxcon", (), {"extra": 1}, "not those of maxcon"),
        ("maxcon", (), {"scale": "0"}, "not positive"),
        ("maxcon", (), {"scale": "inf"}, "infinity"),
        ("maxcon", (), {"first": True}, "found bool"),
        ("maxcon", (), {"first": 2**63}, "out of range"),
        ("maxcon", (), {"a": []}, "empty"),
        ("maxcon_all", (), {"vectors": []}, "no vectors"),
        ("max_window_sums", (), {"gaps": "Avoid"}, "word is malformed"),
        ("maxcon", PROOF, {"extra": 1}, "unknown field"),
        ("maxcon", PROOF, {"witnesses": [-1]}, "witness"),
        ("max_lse", PROOF, {"extra": "1"}, "unknown field"),
        ("product_lse", STEP, {"margin": "1"}, "margin is malformed"),
        ("product_lse", STEP, {"theorem": "\x1b[2J"}, "theorem is malformed"),
        ("product_lse", STEP, {"outputs": [0, "9"]}, "two integers"),
        ("curve_sum", F, {"breakpoints": []}, "no breakpoints"),
        ("curve_sum", F, {"breakpoints": ["0000"]}, "not a list"),
        ("curve_sum", F, {"breakpoints": [["0", "-inf", "0", "0"]]}, "-inf"),
        ("curve_sum", F, {"breakpoints": [["0", "0", "0", "inf"]]}, "infinity"),
        ("curve_sum", F, {"extra": "1"}, "wrong fields"),
        ("curve_convolve", PROOF, {"extra": "1"}, "wrong fields"),
    ],
)
def test_a_malformed_field(tmp_path, name, place, changes, reason):
    document = frozen(name)
    changed = document
    for key in place:
        changed = changed[key]
    changed.update(changes)
    path = tmp_path / "file.json"
    path.write_text(json.dumps(document))
    with pytest.raises(vm.InvalidCertificate, match=reason):
        vm.Certificate.load(path)
