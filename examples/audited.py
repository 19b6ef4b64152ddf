"""Two real ways to compute a max-plus convolution, and their audits. This needs SciPy."""

import numpy as np
from scipy import ndimage

from verified_maxcon.testing import audit


def dilation(a, b):
    """Grey dilation of a by b.

    Padding that is too low to win any output makes it a full convolution.
    """
    a, b = np.array(a, np.int64), np.array(b, np.int64)
    spread = int(np.ptp(b)) + 1
    padded = np.pad(a, len(b) - 1, constant_values=int(a.min()) - spread)
    start = (len(b) - 1) // 2
    return ndimage.grey_dilation(padded, structure=b, mode="nearest")[
        start : start + len(a) + len(b) - 1
    ]


def algorithm_1(a, b):
    """Algorithm 1 on a double-precision FFT, with the coefficients rounded to integers."""
    t, length = min(len(a), len(b)) + 1.0, len(a) + len(b) - 1
    spectra = [np.fft.rfft(t ** np.array(vector, float), length) for vector in (a, b)]
    coefficients = np.rint(np.fft.irfft(spectra[0] * spectra[1], length))
    # Adding a half keeps an exact power of t away from the step of the floor.
    return np.floor(np.log(np.maximum(coefficients, 0) + 0.5) / np.log(t))


if __name__ == "__main__":
    print(audit(dilation, values=(-(2**60), 2**60), max_length=64), end="\n\n")
    print(audit(dilation, values=(-(2**50), 2**50), max_length=64), end="\n\n")
    print(audit(algorithm_1, values=(0, 9)))
