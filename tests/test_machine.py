"""Free memory, read from made-up trees of control groups."""

import pytest

import verified_maxcon as vm
from verified_maxcon import machine

MEGABYTE = 10**6


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Return a function that describes the groups around the process."""

    def describe(membership, mount, files, root="/"):
        (tmp_path / "cgroup").write_text(f"{membership}\n")
        (tmp_path / "mountinfo").write_text(
            "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
            f"30 21 0:26 {root} {tmp_path}/groups rw shared:4 - {mount}\n"
        )
        for name, content in files.items():
            path = tmp_path / "groups" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"{content}\n")
        monkeypatch.setattr(machine, "PROCESS_FOLDER", tmp_path)

    return describe


def test_what_other_processes_use_is_not_free_but_cached_files_are(container):
    statistics = f"anon 1\nactive_file {2 * MEGABYTE}\ninactive_file {3 * MEGABYTE}\nshmem 7"
    files = {"memory.max": 90 * MEGABYTE, "memory.current": 80 * MEGABYTE}
    container("0::/", "cgroup2 cgroup2 rw", files | {"memory.stat": statistics})
    assert machine.available() == 15 * MEGABYTE


def test_a_limit_on_a_slurm_job_binds_its_tasks(container):
    files = {
        "slurm/job_7/memory.max": 50 * MEGABYTE,
        "slurm/job_7/memory.current": 30 * MEGABYTE,
        "slurm/job_7/step_0/memory.max": 50 * MEGABYTE,
        "slurm/job_7/step_0/memory.current": 10 * MEGABYTE,
        "slurm/job_7/step_0/task_0/memory.max": "max",
        "slurm/job_7/step_0/task_0/memory.current": 10 * MEGABYTE,
    }
    container("0::/slurm/job_7/step_0/task_0", "cgroup2 cgroup2 rw", files)
    assert machine.available() == 20 * MEGABYTE
    with pytest.raises(vm.LimitError, match="memory available is 15,000,000"):
        vm.maxcon(range(10**6), range(10**6))


@pytest.mark.parametrize(("root", "folder"), [("/", "docker/abc/"), ("/docker/abc", "")])
def test_version_1_groups_are_read_from_the_host_and_from_inside(container, root, folder):
    files = {
        f"{folder}memory.limit_in_bytes": 40 * MEGABYTE,
        f"{folder}memory.usage_in_bytes": 35 * MEGABYTE,
        f"{folder}memory.stat": f"inactive_file 5\ntotal_inactive_file {MEGABYTE}",
    }
    container("5:cpu:/other\n4:memory:/docker/abc", "cgroup cgroup rw,memory", files, root)
    assert machine.available() == 6 * MEGABYTE


def test_a_machine_without_groups_has_its_own_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "PROCESS_FOLDER", tmp_path)
    assert machine.available() > 100 * MEGABYTE
