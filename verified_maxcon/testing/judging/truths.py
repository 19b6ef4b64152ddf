"""The right answer to one call, the pair that attains each output, and the likely mistakes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from ...api import maxcon, mincon
from ...arrays.api import (
    ArrayMode,
    check_mode,
    layout_for,
    maxcon_nd,
    mincon_nd,
    one_fits_in_the_other,
)
from ...exact import DoubleVector, Exact
from ...exact.arrays import ExactArray, Position, Shape, as_array, subscript
from ...morphology import grey_dilation, grey_erosion
from ...morphology.arguments import BORDER_MODES, PerAxis, border_and_fill, centre_of, kernel_of
from .misplacement import Outputs

WriteNumber = Callable[[Any], str]


def solve(a: Any, b: Any, minimum: bool, mode: Any = "full") -> Any:
    """Return the certified convolution of two vectors."""
    convolve = mincon if minimum else maxcon
    return convolve(a, b, mode=mode, progress=False)


class Truth(ABC):
    """A certified result, computed when it is first needed."""

    name: str  # of the result in messages
    minimum: bool
    shape: Shape
    has_floats: bool

    @abstractmethod
    def solve(self) -> Any:
        """Return the package's own result."""

    @abstractmethod
    def describe_witness(self, output: Position, write: WriteNumber) -> str:
        """Write a finite output as the sum of the entries that attain it."""

    @abstractmethod
    def common_mistakes(self) -> Iterator[tuple[str, "Truth"]]:
        """Yield what common mistakes would compute, each with a sentence that names the mistake."""

    @cached_property
    def result(self) -> Any:
        return self.solve()

    @cached_property
    def values(self) -> list[Exact]:
        """The outputs in one flat list."""
        if len(self.shape) == 1:
            return self.result.values
        return self.result._vector.tolist()

    @cached_property
    def outputs(self) -> Outputs:
        """The outputs in their shape."""
        return Outputs.of(self.values, self.shape)

    def full(self) -> tuple["Truth", Position]:
        """Return the full result of which this is a part, and where the part starts."""
        return self, (0,) * len(self.shape)

    def mode_that_keeps(self, shape: Shape, first: Position) -> str | None:
        """Name the mode that keeps this part of the full result, if there is one."""
        return None

    def describe_length(self) -> str:
        """Write the length that a result of one axis should have."""
        return f"{self.shape[0]:,}"


def _mirrored(array: ExactArray) -> ExactArray:
    # Reversing the flat entries mirrors every axis.
    return ExactArray(array.shape, array.entries[::-1])


def _has_floats(*arrays: ExactArray) -> bool:
    return any(isinstance(array.entries, DoubleVector) for array in arrays)


class ConvolutionTruth(Truth):
    """The result of `maxcon` for vectors, and of `maxcon_nd` for arrays and in mode "wrap"."""

    name = "c"

    def __init__(self, a: object, b: object, mode: ArrayMode, minimum: bool) -> None:
        check_mode(mode)
        absent = math.inf if minimum else -math.inf
        self.a = as_array(a, "a", absent)
        self.b = as_array(b, "b", absent)
        self.mode = mode
        self.minimum = minimum
        self.has_floats = _has_floats(self.a, self.b)
        self.uses_vectors = len(self.a.shape) == len(self.b.shape) == 1 and mode != "wrap"
        self.shape, self.first = self._part_kept_by(mode)

    def _part_kept_by(self, mode: ArrayMode) -> tuple[Shape, Position]:
        """Return the shape of the outputs that a mode keeps, and the position of the first."""
        shapes = [self.a.shape, self.b.shape]
        if self.uses_vectors:
            shapes.sort(reverse=True)  # NumPy's "same" keeps the length of the longer vector.
        layout = layout_for(shapes[0], shapes[1], mode)
        return layout.c_shape, layout.first

    def solve(self) -> Any:
        if self.uses_vectors:
            return solve(self.a.entries, self.b.entries, self.minimum, self.mode)
        # These also take an `ExactArray`, which their public signatures do not name.
        convolve: Callable[..., Any] = mincon_nd if self.minimum else maxcon_nd
        return convolve(self.a, self.b, self.mode, progress=False)

    def describe_witness(self, output: Position, write: WriteNumber) -> str:
        if self.uses_vectors:
            k = self.first[0] + output[0]
            i = self.result.witnesses[output[0]]
            in_a = (i,)
            in_b = (k - i,)
        else:
            in_a, in_b = self.result._pair(output)
        entries = f"{subscript('a', in_a)} + {subscript('b', in_b)}"
        return f"{entries} = {write(self.a[in_a])} + {write(self.b[in_b])}"

    def common_mistakes(self) -> Iterator[tuple[str, Truth]]:
        yield (
            "The result is right for b mirrored, so it is a correlation",
            ConvolutionTruth(self.a, _mirrored(self.b), self.mode, self.minimum),
        )
        yield (
            "The result is right for a mirrored",
            ConvolutionTruth(_mirrored(self.a), self.b, self.mode, self.minimum),
        )

    def full(self) -> tuple[Truth, Position]:
        if self.mode in ("full", "wrap"):
            return super().full()
        return ConvolutionTruth(self.a, self.b, "full", self.minimum), self.first

    def mode_that_keeps(self, shape: Shape, first: Position) -> str | None:
        if self.mode == "wrap":
            return None
        if (shape, first) == self._part_kept_by("same"):
            return "same"
        has_valid_mode = one_fits_in_the_other(self.a.shape, self.b.shape)
        if has_valid_mode and (shape, first) == self._part_kept_by("valid"):
            return "valid"
        return None

    def describe_length(self) -> str:
        if self.uses_vectors and self.mode == "full":
            return f"{self.a.shape[0]:,} + {self.b.shape[0]:,} - 1 = {super().describe_length()}"
        return super().describe_length()


class MorphologyTruth(Truth):
    """The result of `grey_dilation`, or of `grey_erosion` for a minimum."""

    name = "result"

    def __init__(
        self,
        input: object,
        size: PerAxis | None = None,
        footprint: object = None,
        structure: object = None,
        *,
        mode: Any,
        cval: object = 0,
        origin: PerAxis = 0,
        minimum: bool,
    ) -> None:
        absent = math.inf if minimum else -math.inf
        self.image = as_array(input, "input", absent)
        self.shape = self.image.shape
        self.kernel = kernel_of(size, footprint, structure, len(self.shape))
        self.centre = centre_of(self.kernel.shape, origin)
        _, self.fill = border_and_fill(mode, cval, absent)
        self.footprint = footprint
        self.structure = structure
        self.placement = {"mode": mode, "cval": cval, "origin": origin}
        self.minimum = minimum
        self.has_floats = _has_floats(self.image, self.kernel)

    def solve(self) -> Any:
        function: Callable[..., Any] = grey_erosion if self.minimum else grey_dilation
        return function(self.image, structure=self.kernel, **self.placement, progress=False)

    def describe_witness(self, output: Position, write: WriteNumber) -> str:
        pixel, in_kernel = self.result._pair(output)
        entry = "cval" if pixel is None else subscript("input", pixel)
        if self.structure is None:
            return entry
        if self.minimum:  # An erosion convolves with the structure mirrored.
            in_kernel = self._opposite(in_kernel)
        sign = "-" if self.minimum else "+"
        value = self.fill if pixel is None else self.image[pixel]
        entries = f"{entry} {sign} {subscript('structure', in_kernel)}"
        return f"{entries} = {write(value)} {sign} {write(self.kernel[in_kernel])}"

    def _opposite(self, position: Position) -> Position:
        """Return where a position goes when the kernel is mirrored."""
        axes = zip(self.kernel.shape, position, strict=True)
        return tuple(length - 1 - coordinate for length, coordinate in axes)

    def _with(self, **changes: Any) -> Truth:
        """Return the truth for the same image, with the kernel and placement that are given."""
        keywords = self.placement | changes
        return MorphologyTruth(self.image, **keywords, minimum=self.minimum)

    def common_mistakes(self) -> Iterator[tuple[str, Truth]]:
        mirrored = _mirrored(self.kernel)
        # Mirroring a symmetric kernel changes at most its centre, which is better called a shift.
        if mirrored.entries.tolist() != self.kernel.entries.tolist():
            # The centre may have stayed where it was, or been mirrored too.
            axes = zip(self.kernel.shape, self._opposite(self.centre), strict=True)
            mirrored_origin = [centre - length // 2 for length, centre in axes]
            sentence = "The result is right for the kernel mirrored"
            yield sentence, self._with(structure=mirrored)
            yield sentence, self._with(structure=mirrored, origin=mirrored_origin)

        if self.footprint is not None:
            # Its zeros may have been taken as heights too, or still left out.
            sentence = "The result is right for the footprint taken as heights"
            yield sentence, self._with(structure=self.footprint)
            yield sentence, self._with(structure=self.footprint, footprint=self.footprint)

            sentence = "The result is right if the footprint is ignored"
            yield sentence, self._with(size=self.kernel.shape, structure=self.structure)

        if self.structure is not None:
            size = self.kernel.shape if self.footprint is None else None
            sentence = "The result is right if the structure's heights are ignored"
            yield sentence, self._with(size=size, footprint=self.footprint)

        for mode in BORDER_MODES:
            if mode != self.placement["mode"]:
                sentence = f"The result is right for mode {mode!r}"
                yield sentence, self._with(structure=self.kernel, mode=mode, cval=0)
