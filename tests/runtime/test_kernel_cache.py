"""Whatever state the cache is in, a kernel answers rightly, and compiles no more often than it must."""

import errno
import importlib
import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import NamedTuple

import numba
import pytest
from numba.core import caching

from snlp_core.cli.progress import wait_for_compiler
from snlp_core.runtime import kernel_cache, kernels
from snlp_core.runtime.kernel_key import kernel_key
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
on_posix = pytest.mark.skipif(os.name != "posix", reason="Windows has no such owners and modes")

SOURCES = {
    "tiny_limits": "STEP = 1\nSCALE = 1\n",
    "tiny_helper": """
import tiny_limits
from snlp_core.runtime.kernels import kernel_helper
from tiny_limits import SCALE

@kernel_helper
def _inner(number, extra=0):
    return number * 10 * SCALE + tiny_limits.STEP + extra

@kernel_helper
def outer(number):
    return _inner(number)
""",
    "tiny_kernel": """
from snlp_core.runtime.kernels import Kernel
from tiny_helper import outer

@Kernel
def tiny(number: int):
    return outer(number)
""",
}
ANSWER = 41


class Package:
    """One tiny kernel, with its helpers and constants in other files."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        for name, text in SOURCES.items():
            (folder / f"{name}.py").write_text(text, encoding="utf-8")

    def edit(self, name, old, new):
        assert old in SOURCES[name]
        (self.folder / f"{name}.py").write_text(SOURCES[name].replace(old, new), encoding="utf-8")

    def load(self):
        self.forget()
        return importlib.import_module("tiny_kernel")

    def start(self):
        """As a new process would: the answer, and whether it had to compile."""
        module, compilations = self.load(), []
        kernels.compile_kernels(lambda: compilations.append(1))
        return module.tiny(4), bool(compilations)

    def forget(self):
        kernels._kernels.clear()
        for name in SOURCES:
            sys.modules.pop(name, None)


@pytest.fixture
def package(tmp_path, monkeypatch):
    tiny = Package(tmp_path / "package")
    (tmp_path / "temp").mkdir(0o700)
    monkeypatch.syspath_prepend(tiny.folder)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(kernels, "_kernels", [])
    monkeypatch.setattr(kernels, "_noted_no_cache", threading.Event())
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(kernel_cache, "user_cache_dir", lambda *_, **__: str(tmp_path / "home" / "numba"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    yield tiny
    tiny.forget()


def block(*folders):
    """A file in a folder's place stops even root."""
    for folder in folders:
        folder.touch()


def cached_in(folder):
    return sorted(path.suffix for path in folder.rglob("*.nb?"))


def flip_a_bit(content):
    middle = len(content) // 4
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda content: content[:-9], flip_a_bit], ids=["empty", "cut", "garbled"]
)
def test_a_damaged_file_is_replaced(package, suffix, damage):
    assert package.start() == (ANSWER, True)
    (path,) = package.folder.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [package.start(), package.start()] == [(ANSWER, True), (ANSWER, False)]


@pytest.mark.parametrize(
    ("name", "old", "new", "answer"),
    [
        ("tiny_helper", "* 10", "* 20", 81),
        ("tiny_helper", "extra=0", "extra=5", 46),
        ("tiny_limits", "STEP = 1", "STEP = 2", 42),
        ("tiny_limits", "SCALE = 1", "SCALE = 3", 121),
    ],
)
def test_a_change_in_another_file_compiles_again(package, name, old, new, answer):
    package.start()
    package.edit(name, old, new)
    assert [package.start(), package.start()] == [(answer, True), (answer, False)]
    assert cached_in(package.folder) == [".nbc", ".nbi"]


def test_the_order_of_an_arguments_fields_is_part_of_the_key():
    def key_with(*fields):
        def left_of(pair: NamedTuple("Pair", [(name, int) for name in fields])):
            return pair.left

        return kernel_key(left_of)

    assert key_with("left", "right") == key_with("left", "right") != key_with("right", "left")


def test_neither_a_comment_nor_another_module_compiles_again(package):
    package.start()
    package.edit("tiny_helper", "import tiny_limits", "# Moves every line.\nimport tiny_limits")
    kernels.kernel_helper(lambda number: number)
    assert package.start() == (ANSWER, False)


def test_an_edit_after_the_import_does_not_mislabel_the_old_code(package):
    module = package.load()
    package.edit("tiny_helper", "* 10", "* 20")
    assert module.tiny(4) == ANSWER
    assert package.start() == (81, True)


@pytest.mark.parametrize("fails_on", [".nbi", ".nbc"])
def test_a_full_disk(package, monkeypatch, fails_on):
    def open_unless_full(path, mode):
        if fails_on in path:
            raise OSError(errno.ENOSPC, "No space left on device")
        return Path(path).open(mode)

    package.start()
    package.edit("tiny_helper", "* 10", "* 20")
    with monkeypatch.context() as patch:
        patch.setattr(caching, "open", open_unless_full, raising=False)
        with pytest.warns(RuntimeWarning, match="No space left.*NUMBA_CACHE_DIR"):
            assert package.start() == (81, True)
    # A new index may now lead to the old code.
    assert [package.start(), package.start()] == [(81, True), (81, False)]


def test_the_users_folder_is_the_only_one(package, tmp_path, monkeypatch):
    package.start()
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    assert [package.start(), package.start()] == [(ANSWER, True), (ANSWER, False)]
    assert cached_in(tmp_path / "chosen") == [".nbc", ".nbi"]


def test_the_home_folder_stands_in_for_the_package(package, tmp_path):
    block(package.folder / "__pycache__")
    assert [package.start(), package.start()] == [(ANSWER, True), (ANSWER, False)]
    assert cached_in(tmp_path / "home") == [".nbc", ".nbi"]


@on_posix
def test_a_private_temporary_folder_stands_in_for_both(package, tmp_path):
    block(package.folder / "__pycache__", tmp_path / "home")
    assert [package.start(), package.start()] == [(ANSWER, True), (ANSWER, False)]
    (private,) = (tmp_path / "temp").iterdir()
    assert (private.stat().st_mode & 0o777, cached_in(private)) == (0o700, [".nbc", ".nbi"])
    assert numba.config.CACHE_DIR == ""


@on_posix
@pytest.mark.parametrize("doubt", ["open to others", "a link", "another's", "can be swapped"])
def test_a_doubtful_temporary_folder_is_not_used(package, tmp_path, monkeypatch, doubt):
    block(package.folder / "__pycache__", tmp_path / "home")
    package.start()
    (private,) = (tmp_path / "temp").iterdir()
    if doubt == "open to others":
        private.chmod(0o777)
    elif doubt == "a link":
        private.symlink_to(private.rename(tmp_path / "elsewhere"))
    elif doubt == "another's":
        stranger = os.geteuid() + 1
        private.rename(private.with_name(f"snlp-cache-{stranger}"))
        monkeypatch.setattr(os, "geteuid", lambda: stranger)
    else:
        private.parent.chmod(0o777)
    with pytest.warns(RuntimeWarning, match="every start compiles it again. Set NUMBA_CACHE_DIR"):
        assert package.start() == (ANSWER, True)


def test_the_command_speaks_of_compiling_only_when_it_compiles(package, capsys):
    for said in ("Compiling the solver. This takes some seconds.\n", ""):
        package.load()
        wait_for_compiler()
        assert capsys.readouterr().err == said


def test_another_process_finds_every_real_kernel_cached():
    kernels.compile_kernels()
    program = """
import snlp_core.cli.commands
from snlp_core.runtime import kernels
assert kernels._kernels
kernels.compile_kernels(lambda: print("compiling"))
"""
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True) == ""


NUMBA_CHANGES = {
    "a name is gone": "import numba.core.caching; del numba.core.caching.IndexDataCacheFile",
    "a method is gone": "from numba.core.compiler import CompileResult; del CompileResult._reduce",
    "a call differs": "import numba.core.caching as it; it.IndexDataCacheFile.__init__ = lambda self: None",
    "the cache is kept elsewhere": (
        "from numba.core import caching, dispatcher\n"
        "dispatcher.Dispatcher._cache = property(lambda _: caching.NullCache(), lambda *_: None)"
    ),
}


@pytest.mark.parametrize("change", NUMBA_CHANGES)
@pytest.mark.slow
def test_a_numba_whose_private_parts_differ_costs_only_the_cache(package, change):
    use = "import tiny_kernel as it; print(it.tiny(4), len(it.tiny.compiled().signatures))"
    run = subprocess.run(
        [sys.executable, "-c", f"{NUMBA_CHANGES[change]}\n{use}"],
        cwd=package.folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert run.stdout == f"{ANSWER} 1\n"
    assert f"numba {numba.__version__} " in run.stderr
    assert "NUMBA_CACHE_DIR" not in run.stderr


def test_helpers_do_without_a_private_option_that_numba_lacks(monkeypatch):
    assert kernel_cache.helper_options() == {"_nrt": False}
    monkeypatch.setattr(kernel_cache, "CPUTargetOptions", object)
    assert kernel_cache.helper_options() == {}
