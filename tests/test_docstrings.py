"""Everything public has a docstring in NumPy's style, types that help an editor, and a page."""

import functools
import inspect
import re
import typing
from pathlib import Path

import pytest

import verified_maxcon as vm
from verified_maxcon.testing import strategies

REFERENCE = Path(__file__).parents[1] / "docs" / "reference"
HEADING = re.compile(r"^([A-Z][\w ]+)\n-+$", re.MULTILINE)

# The parameters that are typed `Any`, each with the reason why nothing narrower is true.
UNTYPED: dict[str, str] = {}


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("verified_maxcon")


def exported(module):
    """Yield the functions and classes in a module's `__all__`, and in those of its modules."""
    for name in module.__all__:
        thing = getattr(module, name)
        if inspect.ismodule(thing):
            yield from exported(thing)
        elif callable(thing):
            yield f"{module.__name__}.{name}".removeprefix("verified_maxcon."), thing


def returned_classes(function):
    """Yield the package's own classes that a function returns, whether exported or not."""
    annotation = inspect.signature(function).return_annotation
    for option in annotation, *typing.get_args(annotation):
        if inspect.isclass(option) and is_ours(option):
            yield option


def members(kind):
    """Yield the public attributes that a class has from this package, with their full names."""
    for owner in filter(is_ours, kind.__mro__):
        for name, member in vars(owner).items():
            if name == "__call__" or not name.startswith("_"):
                yield f"{owner.__name__}.{name}", member


def public_things():
    """Return the public functions and methods, the classes, and the properties, each by name."""
    functions = {}
    classes = {}
    properties = {}
    for name, thing in [*exported(vm), *exported(strategies)]:
        if inspect.isclass(thing):
            classes[thing.__name__] = thing
        else:
            functions[name] = thing
            classes |= {kind.__name__: kind for kind in returned_classes(thing)}
    for kind in classes.values():
        for name, member in members(kind):
            if isinstance(member, property | functools.cached_property):
                properties[name] = member
            elif isinstance(member, classmethod | staticmethod):
                functions[name] = member.__func__
            elif inspect.isfunction(member):
                functions[name] = member
    return functions, classes, properties


FUNCTIONS, CLASSES, PROPERTIES = public_things()
# A user calls this constructor. The other classes are only returned or raised.
WITH_ARGUMENTS = FUNCTIONS | {"Curve": vm.netcalc.Curve}


def sections(thing):
    """Return the text under each heading of a docstring."""
    _, *parts = HEADING.split(inspect.cleandoc(thing.__doc__ or ""))
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described_names(section):
    """Return the names on the lines of a section that have an indented description below."""
    names = set()
    for line in re.findall(r"^(\S.*)\n    \S", section, re.MULTILINE):
        listed, _, _ = line.partition(" : ")
        names |= {name.strip().lstrip("*\\") for name in listed.split(",")}
    return names


def parameters(thing):
    signature = inspect.signature(thing)
    return [one for one in signature.parameters.values() if one.name not in ("self", "cls")]


def is_untyped(annotation):
    """Tell whether an annotation is missing, is `Any`, or is a union with `Any`."""
    if annotation in (inspect.Parameter.empty, typing.Any, "Any"):
        return True
    return typing.get_origin(annotation) is typing.Union and typing.Any in annotation.__args__


def test_the_public_things_are_found():
    assert {"maxcon", "smooth.ratio", "Curve.sample", "ManyResult.choices"} <= FUNCTIONS.keys()
    assert {"Certificate", "ConvolutionResult", "InputError"} <= CLASSES.keys()
    assert {"Result.checked", "VectorResult.values"} <= PROPERTIES.keys()


@pytest.mark.parametrize("name", WITH_ARGUMENTS)
def test_each_argument_is_described_and_typed(name):
    thing = WITH_ARGUMENTS[name]
    found = sections(thing)
    described = described_names(found.get("Parameters", "") + found.get("Other Parameters", ""))
    arguments = parameters(thing)
    assert {argument.name for argument in arguments} == described
    untyped = {f"{name}({one.name})" for one in arguments if is_untyped(one.annotation)}
    assert untyped <= UNTYPED.keys()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_a_result_and_an_example(name):
    function = FUNCTIONS[name]
    found = sections(function)
    if inspect.signature(function).return_annotation not in (None, "None"):
        assert found.get("Returns", "").strip()
    assert ">>> " in found.get("Examples", "")


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_has_an_example(name):
    assert ">>> " in sections(CLASSES[name]).get("Examples", "")


@pytest.mark.parametrize("name", PROPERTIES)
def test_a_property_is_described(name):
    assert PROPERTIES[name].__doc__


def test_the_reference_lists_every_name():
    pages = "".join(page.read_text(encoding="utf-8") for page in REFERENCE.glob("*.rst"))
    listed = set(re.findall(r"^\.\. auto\w+:: (?:\w+\.)*(\w+)", pages, re.MULTILINE))
    # The page of a subpackage lists all that it exports.
    in_subpackages = {thing for name, thing in exported(vm) if "." in name}
    other_classes = {name for name, kind in CLASSES.items() if kind not in in_subpackages}
    assert set(vm.__all__) | other_classes <= listed
