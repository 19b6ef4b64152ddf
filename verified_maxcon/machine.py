"""How much memory this process can still take, and the refusal of work that needs more.

GMP and FLINT abort the process when memory runs out, and a container kills it. So work is estimated
and refused before it starts, and catching `MemoryError` is only the second line of defence.
"""

import contextlib
import functools
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from .errors import LimitError

NEGLIGIBLE = 2**23  # bytes; a smaller need is not worth asking the system about
PROCESS_FOLDER = Path("/proc/self")


@dataclass(frozen=True)
class _CgroupNames:
    """The files in which one version of Linux's control groups reports memory."""

    limit: str
    usage: str
    cache: tuple[str, str]  # the rows of memory.stat that count cached files


_NAMES_BY_FILE_SYSTEM = {
    "cgroup": _CgroupNames(
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
    "cgroup2": _CgroupNames("memory.max", "memory.current", ("active_file", "inactive_file")),
}


def cores() -> int:
    """Return the number of cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def address_space() -> int | None:
    """Return the bytes left under this process's caps on address space and data, if it has any."""
    import psutil

    process = psutil.Process()
    rooms = []
    # Each cap is paired with the field of memory_info that counts against it.
    for cap, use in (("RLIMIT_AS", "vms"), ("RLIMIT_DATA", "data")):
        if not hasattr(psutil, cap):
            continue
        limit = process.rlimit(getattr(psutil, cap))[0]
        if limit != psutil.RLIM_INFINITY:
            rooms.append(limit - getattr(process.memory_info(), use))
    return min(rooms, default=None)


def available() -> int:
    """Return the bytes that the machine, and every container around this process, can give."""
    import psutil

    room = psutil.virtual_memory().available
    for folder, names in _enclosing_cgroups(PROCESS_FOLDER):
        # A group with no limit lacks the file, or has the word "max" in it.
        with contextlib.suppress(OSError, ValueError):
            room = min(room, _room_in_cgroup(folder, names))
    return max(int(room), 0)


def usable_memory() -> int:
    """Return the bytes that one operation may plan to use.

    This is three quarters of what is free, since estimates are rough and other programs grow too.
    """
    room = available()
    under_caps = address_space()
    if under_caps is not None:
        room = min(room, max(under_caps, 0))
    return room * 3 // 4


def require_memory(need: int, subject: str, limit: int | None = None) -> None:
    """Raise `LimitError` if `subject` needs more bytes than the user's `limit`, or than are free.

    A user who gives a limit vouches that the machine has that much, so only a cap on this process
    is then tested as well.
    """
    if limit is not None and need > limit:
        raise LimitError(f"{subject} needs {need:,} bytes or more, and memory_limit is {limit:,}")
    if need < NEGLIGIBLE:
        return
    room = usable_memory() if limit is None else address_space()
    if room is not None and need > room:
        raise LimitError(
            f"{subject} needs {need:,} bytes or more, and the memory available is {max(room, 0):,}"
        )


@contextlib.contextmanager
def within_memory() -> Iterator[None]:
    """Turn `MemoryError` into `LimitError`, in a `with` block or as a function's decorator."""
    try:
        yield
    except MemoryError:
        raise LimitError("the memory ran out; free some, or use smaller input") from None


def _room_in_cgroup(folder: Path, names: _CgroupNames) -> int:
    """Return a group's limit less what all of its processes use."""
    limit = int((folder / names.limit).read_text())
    usage = int((folder / names.usage).read_text())
    # The kernel drops cached files before it kills a process, so they count as free.
    cached = 0
    with contextlib.suppress(OSError):
        for row in (folder / "memory.stat").read_text().splitlines():
            name, _, size = row.partition(" ")
            if name in names.cache:
                cached += int(size)
    return limit - max(usage - cached, 0)


@functools.cache
def _enclosing_cgroups(process_folder: Path) -> list[tuple[Path, _CgroupNames]]:
    """Return the folders of this process's memory groups and of their ancestors.

    A limit on any ancestor binds too. Slurm, for one, limits the job and runs it in a child group.
    """
    try:
        memberships = (process_folder / "cgroup").read_text(errors="replace")
        mounts = (process_folder / "mountinfo").read_text(errors="replace")
    except OSError:
        return []
    groups = _groups_by_file_system(memberships)
    found = []
    for mount in mounts.splitlines():
        # proc(5): "id parent device root mount-point options... - file-system source options".
        place, _, kind = mount.partition(" - ")
        file_system = kind.partition(" ")[0]
        if file_system not in groups:
            continue
        # Version 1 has a mount for each controller, which it names among the options.
        if file_system == "cgroup" and "memory" not in kind.split()[-1].split(","):
            continue
        root, mount_point = place.split()[3:5]
        # A container may have only its own group mounted, under another name than the host's.
        group = groups[file_system]
        inner = group.relative_to(root) if group.is_relative_to(root) else PurePosixPath()
        names = _NAMES_BY_FILE_SYSTEM[file_system]
        found += [(Path(mount_point, level), names) for level in (inner, *inner.parents)]
    return found


def _groups_by_file_system(memberships: str) -> dict[str, PurePosixPath]:
    """Read the lines "id:controllers:group" of /proc/self/cgroup."""
    groups = {}
    for line in memberships.splitlines():
        _, controllers, group = line.split(":", 2)
        if not controllers:
            groups["cgroup2"] = PurePosixPath(group)
        elif "memory" in controllers.split(","):
            groups["cgroup"] = PurePosixPath(group)
    return groups
