"""Times Sionna's polar BP decoder on one thread, for tests/it/simulate/benchmark.rs.

The chain is the 5G (1024, 512) code with CRC-11, BPSK over AWGN and 50 iterations on one graph.
Sionna has no early stop. The result is one JSON object on standard output.
"""

import argparse
import json
import time

import torch
from sionna.phy.fec.crc import CRCEncoder
from sionna.phy.fec.polar import PolarBPDecoder, PolarEncoder
from sionna.phy.fec.polar.utils import generate_5g_ranking

LENGTH = 1024
PAYLOAD = 512
CRC_BITS = 11
ITERATIONS = 50
BATCH_SIZES = (32, 128)


def frames_per_second(batch: int, ebn0_db: float) -> float:
    frozen, _ = generate_5g_ranking(PAYLOAD + CRC_BITS, LENGTH)
    crc = CRCEncoder("CRC11")
    encoder = PolarEncoder(frozen, LENGTH)
    decoder = PolarBPDecoder(frozen, LENGTH, num_iter=ITERATIONS)
    variance = LENGTH / (2 * PAYLOAD * 10 ** (ebn0_db / 10))

    def seconds(frames: int) -> float:
        start = time.process_time()
        sent = crc(torch.randint(0, 2, (frames, PAYLOAD)).float())
        received = 1 - 2 * encoder(sent) + variance**0.5 * torch.randn(frames, LENGTH)
        # In Sionna a positive LLR means 1.
        wrong = (decoder(-2 * received / variance) != sent).any(dim=1)
        if bool(wrong.all()):
            raise SystemExit("Sionna decoded no frame; raise --ebn0")
        return time.process_time() - start

    seconds(4)  # The first call builds the layers.
    return batch / seconds(batch)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ebn0", type=float, default=2.5, help="Eb/N0 in dB")
    ebn0_db = parser.parse_args().ebn0
    torch.set_num_threads(1)
    torch.manual_seed(1)
    with torch.no_grad():
        best = max(frames_per_second(batch, ebn0_db) for batch in BATCH_SIZES)
    speed = {"frames_per_second": best, "iterations_per_second": best * ITERATIONS}
    print(json.dumps(speed))


if __name__ == "__main__":
    main()
