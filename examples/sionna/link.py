"""Puts the bit-true model into a Sionna link, and plots its block error rate to bler.png.

    pip install sionna-no-rt
    python examples/sionna/link.py

The link sends 16QAM over Rayleigh fading. The plot also has the curve that `polargen.simulate`
measures on its own model of that channel.
"""

import matplotlib.pyplot as plt
import polargen
import torch
from sionna.phy import config
from sionna.phy.channel import FlatFadingChannel
from sionna.phy.mapping import BinarySource, Demapper, Mapper
from sionna.phy.utils import ebnodb2no, sim_ber

SYMBOL_BITS = 4
EBN0_DB = [5.0, 6.0, 7.0, 8.0, 9.0]
ERRORS = 100

config.seed = 1
model = polargen.Model(n=256, k=128, engine="scl")  # or polargen.Model("core") for a folder
source, channel = BinarySource(), FlatFadingChannel(1, 1, return_channel=True)
mapper, demapper = Mapper("qam", SYMBOL_BITS), Demapper("maxlog", "qam", SYMBOL_BITS)


def link(batch_size: int, ebno_db: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
    """The payloads that were sent, and those that the core decodes."""
    noise = ebnodb2no(ebno_db, SYMBOL_BITS, model.payload_bits / model.code_bits)
    payload = source([batch_size, model.payload_bits])
    code = torch.from_numpy(model.encode(payload.cpu())).to(payload)
    received, gain = channel(mapper(code).reshape(-1, 1), noise)
    gain = gain.reshape(-1, 1)
    llrs = demapper(received / gain, noise / gain.abs() ** 2).reshape(batch_size, -1)
    # In Sionna a positive LLR means 1, and in polargen it means 0.
    decoded = model.decode(-llrs.cpu())
    return payload, torch.from_numpy(decoded.payload).to(payload)


_, bler = sim_ber(
    link, torch.tensor(EBN0_DB), 2000, 500, num_target_block_errors=ERRORS, verbose=False
)
points = polargen.simulate(
    model, ebn0=EBN0_DB, modulation="16qam", fading="rayleigh", errors=ERRORS
)
own = [point["bler"] for point in points]

print("Eb/N0   Sionna  polargen")
for ebn0_db, theirs, ours in zip(EBN0_DB, bler.tolist(), own, strict=True):
    print(f"{ebn0_db:5.1f} {theirs:.2e}  {ours:.2e}")
plt.semilogy(EBN0_DB, bler.tolist(), "o-", label="The model in Sionna's link")
plt.semilogy(EBN0_DB, own, "x--", label="polargen.simulate")
plt.xlabel("Eb/N0 (dB)")
plt.ylabel("Block error rate")
plt.grid(which="both")
plt.legend()
plt.savefig("bler.png")
