"""host.py on a pseudo-terminal. serial_port.rs runs this in a generated self_test folder."""

import json
import os
import select
import subprocess
import sys
import termios
from pathlib import Path

READ = b"\x20"
# Carriage return, line feed, XON and XOFF, which a terminal may change or swallow.
FRAMES = int.from_bytes(b"\r\n\x11\x13", "little")


def test_flow_control_and_translation_are_switched_off() -> None:
    chip, port = os.openpty()
    settings = termios.tcgetattr(port)
    settings[0] |= termios.INLCR | termios.IGNCR | termios.IXON | termios.IXOFF
    settings[2] |= termios.CRTSCTS
    termios.tcsetattr(port, termios.TCSANOW, settings)
    counts = [json.loads(Path("link.json").read_text())["id"], FRAMES, 13, 10, 2 * FRAMES]
    options = ["--port", os.ttyname(port), "--ebn0", "2", "--frames", "1", "--out", "board.csv"]
    with subprocess.Popen([sys.executable, "host.py", *options]) as host:
        while host.poll() is None:
            if select.select([chip], [], [], 0.05)[0] and os.read(chip, 1) == READ:
                os.write(chip, b"".join(count.to_bytes(6, "little") for count in counts))
    assert host.returncode == 0
    assert Path("board.csv").read_text().splitlines()[1].startswith(f"2.0,{FRAMES},13,10,2.0,")
    settings = termios.tcgetattr(port)
    assert not settings[0] & termios.IXOFF and not settings[2] & termios.CRTSCTS
