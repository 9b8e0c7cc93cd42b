"""Functions as a user would plug them in: a sound one, and each way to go wrong."""

import itertools
import os
import subprocess
import sys

import numpy as np


def fullest_first(matrix, batteries):
    print("thinking")
    while True:
        cover, unwatched = [], np.ones(matrix.shape[0], bool)
        while unwatched.any():
            gain = (unwatched @ matrix) * batteries
            if not gain.any():
                return
            cover.append(gain.argmax())
            unwatched &= matrix[:, [cover[-1]]].toarray().ravel() == 0
        duration = batteries[cover].min()
        batteries[cover] -= duration
        yield cover, duration


def mine(matrix, batteries):
    found = list(fullest_first(matrix, batteries))
    return [cover for cover, _ in found], [duration for _, duration in found]


def greedy(matrix, batteries):
    return mine(matrix, batteries)


def broken(matrix, batteries):
    return len(batteries) / 0


def endless(matrix, batteries):
    while True:
        pass


def with_a_helper(matrix, batteries):
    """It starts a process that shares its pipes, and then never leaves C code."""
    subprocess.Popen([sys.executable, "-c", "import time; time.sleep(200)"], close_fds=False)
    print("started", flush=True)
    return max(itertools.repeat(0))


def vanishing(matrix, batteries):
    os._exit(3)


def ending_its_caller(matrix, batteries):
    """As the system does to a worker when memory runs out."""
    os.kill(int(sys.argv[1]), 9)
