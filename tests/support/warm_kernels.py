"""Let a program that `warm` runs fork its Jupyter kernels too.

Each kernel is a new process, copied from the program as it was before its first line. It has the
libraries of `preload`, and imports `arlib` for itself.
"""

import atexit
import multiprocessing
import os
import signal
import sys
import traceback
from contextlib import suppress

import matplotlib
import psutil
from ipykernel.kernelapp import IPKernelApp
from jupyter_client.provisioning import local_provisioner
from matplotlib.backends.backend_agg import FigureCanvasAgg

INLINE = "module://matplotlib_inline.backend_inline"


class Forked(psutil.Process):
    """What Jupyter asks of a kernel's `Popen`."""

    stdin = stdout = stderr = None

    def poll(self):
        with suppress(psutil.NoSuchProcess):
            return 0 if self.status() == psutil.STATUS_ZOMBIE else None
        return 0


def offer():
    """Keep a copy of this process aside, and have it answer Jupyter's requests for a kernel."""
    ours, theirs = multiprocessing.Pipe()
    if os.fork() == 0:
        ours.close()
        serve(theirs)
    theirs.close()
    launch_afresh = local_provisioner.launch_kernel

    def launch(command, **options):
        if command[:3] != [sys.executable, "-m", "ipykernel_launcher"]:
            return launch_afresh(command, **options)
        ours.send((command[3:], options.get("cwd") or os.getcwd(), dict(options["env"])))
        return Forked(ours.recv())

    local_provisioner.launch_kernel = launch


def serve(pipe):
    """Fork a kernel for each request until the program ends, and never return to it."""
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # the system reaps the kernels
        while True:
            request = pipe.recv()
            if os.fork() == 0:
                become_kernel(pipe, *request)
                break
    except (EOFError, SystemExit):
        pass
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(0)


def lay_out(canvas):
    """After a cell, pyplot draws each figure unseen. Only the layout of that drawing is kept."""
    if engine := canvas.figure.get_layout_engine():
        engine.execute(canvas.figure)


def become_kernel(pipe, arguments, cwd, variables):
    os.setsid()  # before Jupyter learns of us, since it signals our whole group
    pipe.send(os.getpid())
    pipe.close()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(variables)
    matplotlib.rcParams["backend"] = variables.get("MPLBACKEND") or INLINE  # as ipykernel would
    FigureCanvasAgg.draw_idle = lay_out
    try:
        IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())
    finally:
        atexit._run_exitfuncs()
