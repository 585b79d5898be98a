"""The wheel's `polargen` command, beside the binary. python.rs runs this in an empty folder."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

PROGRAMS = [os.environ["POLARGEN"], os.environ["WHEEL_COMMAND"]]


def outcome(program, args, folder):
    folder.mkdir()
    words = [*program, *args]
    done = subprocess.run(words, cwd=folder, input=b"1011\n", capture_output=True, check=False)
    files = {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
    return done.returncode, done.stdout, done.stderr, files


@pytest.mark.parametrize(
    "args, status",
    [
        (b"", 2),
        (b"--version", 0),
        (b"simulate -h", 0),
        (b"--n 9 --out core", 2),
        (b"--n 32 --list 2 --out caf\xe9", 0),
        (b"encode --n 8 --k 4 --crc none", 0),
        (b"alist --n 32 --out /dev/full", 1),
        (b"completions bash", 0),
    ],
)
def test_status_output_and_files_are_equal(args, status, tmp_path):
    wanted = outcome(PROGRAMS[:1], args.split(), tmp_path / "binary")
    assert wanted[0] == status
    assert outcome(PROGRAMS[1:], args.split(), tmp_path / "wheel") == wanted
    assert outcome([sys.executable, "-m", "polargen"], args.split(), tmp_path / "module") == wanted


def test_a_search_records_its_own_command_line(tmp_path):
    args = "select --n 32 --k 12 --list 2 --ebn0 1 --failures 20 --frames 500"
    subprocess.run([PROGRAMS[1], *args.split(), "--out", "list.txt"], cwd=tmp_path, check=True)
    assert f" polargen {args}\n" in (tmp_path / "list.txt").read_text()


def start(program, args):
    # This test may itself run with Ctrl-C ignored, which the program would inherit.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen([program, *args.split()], text=True, **pipes)


@pytest.mark.parametrize("program", PROGRAMS)
def test_ctrl_c_ends_a_command_by_the_signal(program):
    with start(program, "decode --n 8 --crc none") as decode:
        print("4 4 4 4 4 4 4 4", file=decode.stdin, flush=True)
        assert decode.stdout.readline() == "0000\n"
        decode.send_signal(signal.SIGINT)
        assert (decode.wait(60), decode.stderr.read()) == (-signal.SIGINT, "")


def test_ctrl_c_lets_a_simulation_save_its_counts():
    with start(PROGRAMS[1], "simulate --n 64 --ebn0 3 --frames 1e12 --out run.jsonl") as simulate:
        while simulate.poll() is None and not Path("run.jsonl").exists():
            time.sleep(0.01)
        simulate.send_signal(signal.SIGINT)
        assert simulate.wait(60) == 1
        assert "the same command continues" in simulate.stderr.read()


def test_the_command_starts_without_numpy():
    script = "import sys, polargen.__main__; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
