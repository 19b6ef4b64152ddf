"""Two real ways to compute a max-plus convolution, and their audits. This needs SciPy."""

import numpy as np
from scipy import ndimage

from verified_maxcon.testing import audit


def dilation(a, b):
    """Grey dilation of a by b.

    Padding that is too low to win any output makes it a full convolution.
    """
    a = np.array(a, np.int64)
    b = np.array(b, np.int64)
    too_low = int(a.min()) - int(np.ptp(b)) - 1
    padded = np.pad(a, len(b) - 1, constant_values=too_low)
    dilated = ndimage.grey_dilation(padded, structure=b, mode="nearest")
    start = (len(b) - 1) // 2
    return dilated[start : start + len(a) + len(b) - 1]


def algorithm_1(a, b):
    """Algorithm 1 on a double-precision FFT, with the coefficients rounded to integers."""
    t = min(len(a), len(b)) + 1.0  # more than the number of pairs at any output
    length = len(a) + len(b) - 1
    a_spectrum = np.fft.rfft(t ** np.array(a, float), length)
    b_spectrum = np.fft.rfft(t ** np.array(b, float), length)
    coefficients = np.rint(np.fft.irfft(a_spectrum * b_spectrum, length))
    # Without the half, the logarithm of exactly t**c could be rounded to just below c.
    return np.floor(np.log(np.maximum(coefficients, 0) + 0.5) / np.log(t))


if __name__ == "__main__":
    print(audit(dilation, values=(-(2**60), 2**60), max_length=64), end="\n\n")
    print(audit(dilation, values=(-(2**50), 2**50), max_length=64), end="\n\n")
    print(audit(algorithm_1, values=(0, 9)))
