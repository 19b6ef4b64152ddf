"""Tell when a worst case lies where the samples end, so that later samples could exceed it.

These tests only decide whether to warn. No value and no certificate depends on them.
"""

import numpy as np

from ..exact import Array


def rising_stretch(levels: Array) -> int:
    """Return how many of the last samples hold a level that is still setting records, or 0.

    A level is a backlog or a wait. Under a steady overload it sets a record at every sample. If a
    curve is a staircase it does so once a period, and falls in between. So a level is still rising
    if it has not returned to 0 since its last record, and the next record is not overdue.
    """
    idle = np.flatnonzero(levels <= 0)
    busy_from = int(idle[-1]) + 1 if len(idle) else 0
    highest = np.maximum.accumulate(levels)
    is_record = np.concatenate([[True], highest[1:] > highest[:-1]])
    records = busy_from + np.flatnonzero(is_record[busy_from:])
    if not len(records):
        return 0
    # Measured traffic is irregular, so allow twice the longest pause between records so far.
    longest_pause = int(np.diff(records).max(initial=1)) - 1
    stretch = 2 * longest_pause + 1
    return stretch if records[-1] >= len(levels) - stretch else 0


def wait_is_rising(waits: Array, backlogs: Array) -> bool:
    """Tell whether the longest wait lies where the samples end.

    Waits are whole steps, which hide a slight overload. The backlog is exact and shows it. So a
    wait that only equals the longest counts too, while the backlog is rising.
    """
    if rising_stretch(waits):
        return True
    stretch = rising_stretch(backlogs)
    return stretch > 0 and bool(waits[-stretch:].max() == waits.max())
