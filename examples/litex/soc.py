"""A LiteX SoC in which a VexRiscv moves frames through a generated decoder by DMA."""

from collections.abc import Callable
from pathlib import Path

from litex.build.generic_platform import GenericPlatform
from litex.build.io import CRG
from litex.gen import LiteXModule
from litex.soc.cores.dma import WishboneDMAReader, WishboneDMAWriter
from litex.soc.integration.common import get_mem_data
from litex.soc.integration.soc import SoCRegion
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import stream, wishbone

CLOCK_HZ = 25_000_000
BUS_BITS = 32

# The class Decoder of a generated wrapper.
DecoderClass = Callable[[GenericPlatform], LiteXModule]


class PacketDMA(LiteXModule):  # type: ignore[misc]
    """Sends packets from memory to a core with an in-band sideband, and stores its results.

    The two directions are independent, and each moves one packet whenever firmware enables it.
    """

    def __init__(self, core: LiteXModule) -> None:
        # Despite its name, "big" is the setting that leaves the bytes of a word where they are.
        self.reader = WishboneDMAReader(wishbone.Interface(BUS_BITS), endianness="big")
        self.writer = WishboneDMAWriter(wishbone.Interface(BUS_BITS), endianness="big")
        # By default a disabled writer throws its input away. This one makes the core wait.
        self.writer.add_ctrl(ready_on_idle=0)
        self.reader.add_csr()
        self.writer.add_csr()

        self.to_beats = stream.Converter(BUS_BITS, len(core.sink.data))
        self.to_words = stream.Converter(len(core.source.data), BUS_BITS)
        self.comb += [
            self.reader.source.connect(self.to_beats.sink),
            self.to_beats.source.connect(core.sink),
            core.source.connect(self.to_words.sink, omit={"keep"}),
            self.to_words.source.connect(self.writer.sink),
        ]


class DecoderSoC(SoCCore):  # type: ignore[misc]
    """The processor, its memories and serial port, the decoder, and the DMA engines."""

    def __init__(
        self, platform: GenericPlatform, crg: CRG, uart_name: str, decoder: DecoderClass
    ) -> None:
        super().__init__(
            platform,
            CLOCK_HZ,
            cpu_type="vexriscv",
            uart_name=uart_name,
            integrated_rom_size=0x8000,
            # A ROM with contents gets no BIOS. The firmware replaces this word once it is built.
            integrated_rom_init=[0],
        )
        self.crg = crg

        self.decoder = decoder(platform)
        table = SoCRegion(size=self.decoder.bus_size, cached=False)
        self.bus.add_slave("decoder", self.decoder.bus, table)

        self.dma = PacketDMA(self.decoder)
        self.bus.add_master("dma_reader", self.dma.reader.bus)
        self.bus.add_master("dma_writer", self.dma.writer.bus)
        # LiteX writes each constant into generated/soc.h, for the firmware.
        self.add_constant("DECODER_BEAT_BYTES", len(self.decoder.sink.data) // 8)

    def init_mems(self, **_: object) -> None:
        """Puts the firmware into the ROM. LiteX's Builder calls this once it has compiled it."""
        image = Path(self.builder.software_dir, "firmware", "firmware.bin")
        self.init_rom("rom", get_mem_data(str(image), endianness=self.cpu.endianness))
