"""Start each page's kernel from a process that has already imported the scientific stack.

Importing it anew for every page was a third of a build. Each page still gets a process of its
own, in which no other page has run. `pyproject.toml` registers the provisioner with Jupyter.
"""

import multiprocessing
import os
import sys
from importlib.metadata import entry_points
from multiprocessing.process import BaseProcess
from typing import Any

from jupyter_client.connect import KernelConnectionInfo
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

_NAME = "shellstock-forked"
_PRELOADED = [
    __name__,
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "matplotlib.pyplot",
    "matplotlib.backends.backend_svg",
    "pandas",
    "scipy.stats",
    "statsmodels.formula.api",
]


def prefer_forked() -> None:
    """Use forked kernels in this process, where forking is safe."""
    installed = entry_points(group="jupyter_client.kernel_provisioners", name=_NAME)
    if sys.platform == "linux" and installed:
        os.environ.setdefault("JUPYTER_DEFAULT_PROVISIONER_NAME", _NAME)
        # A kernel sets this as it starts, which is too late for a preloaded matplotlib.
        os.environ.setdefault("MPLBACKEND", "module://matplotlib_inline.backend_inline")
        os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")  # Nobody debugs a build.


def _run_kernel(arguments: list[str], folder: str | None) -> None:
    from ipykernel.kernelapp import IPKernelApp

    os.chdir(folder or ".")
    IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())


class _Child:
    """As much of `subprocess.Popen` as Jupyter needs, for a forked process."""

    stdin = stdout = stderr = None

    def __init__(self, process: BaseProcess) -> None:
        self._process = process
        self.kill, self.terminate = process.kill, process.terminate

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self._process.pid and self._process.is_alive():
            os.kill(self._process.pid, number)


class ForkedProvisioner(LocalProvisioner):
    """Forks this Python's own kernel, and starts any other in the usual way."""

    process: Any

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> KernelConnectionInfo:
        """Start the kernel that `cmd` would."""
        if cmd[0] != sys.executable or "ipykernel_launcher" not in cmd:
            return await super().launch_kernel(cmd, **kwargs)
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(_PRELOADED)
        arguments = cmd[cmd.index("ipykernel_launcher") + 1 :]
        child = context.Process(
            target=_run_kernel, args=(arguments, kwargs.get("cwd")), daemon=True
        )
        child.start()
        self.process, self.pid = _Child(child), child.pid
        return self.connection_info
