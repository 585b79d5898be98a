//! A RustHDL design around the core: a receiver that counts the frames which fail to decode.
//! It simulates the design, and prints its Verilog.
//!
//!     cargo run --features rust-hdl --example rust_hdl > receiver.v

use polargen::Core;
use polargen::rust_hdl::Decoder;
use rust_hdl::prelude::*;

const SETTINGS: &str = "n = 32\nk = 8\nlist = 4\nlanes = 4";

#[derive(LogicBlock)]
struct Receiver {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub llrs: Signal<In, Bits<32>>,
    pub llrs_valid: Signal<In, Bit>,
    pub llrs_last: Signal<In, Bit>,
    pub llrs_ready: Signal<Out, Bit>,
    pub byte: Signal<Out, Bits<8>>,
    pub byte_valid: Signal<Out, Bit>,
    pub failures: Signal<Out, Bits<16>>,
    decoder: Decoder<32, 8>,
    count: DFF<Bits<16>>,
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.decoder.aclk.next = self.clock.val();
        self.decoder.aresetn.next = !self.reset.val();
        self.decoder.s_axis_tdata.next = self.llrs.val();
        self.decoder.s_axis_tvalid.next = self.llrs_valid.val();
        self.decoder.s_axis_tlast.next = self.llrs_last.val();
        self.decoder.s_axis_tuser.next = 0.into();
        self.decoder.m_axis_tready.next = true;
        self.llrs_ready.next = self.decoder.s_axis_tready.val();
        self.byte.next = self.decoder.m_axis_tdata.val();
        self.byte_valid.next = self.decoder.m_axis_tvalid.val() & self.decoder.m_axis_tuser.val().get_bit(0);
        self.failures.next = self.count.q.val();
        if self.decoder.m_axis_tvalid.val() & !self.decoder.m_axis_tuser.val().get_bit(0) {
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.reset.val() {
            self.count.d.next = 0.into();
        }
    }
}

impl Receiver {
    fn new(core: &Core) -> polargen::Result<Self> {
        let mut receiver = Self {
            clock: Signal::default(),
            reset: Signal::default(),
            llrs: Signal::default(),
            llrs_valid: Signal::default(),
            llrs_last: Signal::default(),
            llrs_ready: Signal::default(),
            byte: Signal::default(),
            byte_valid: Signal::default(),
            failures: Signal::default(),
            decoder: Decoder::new(core)?,
            count: DFF::default(),
        };
        receiver.connect_all();
        Ok(receiver)
    }
}

/// The core's input for one byte of payload, with one code bit received wrongly.
fn frame(core: &Core, byte: u8) -> polargen::Result<Vec<i16>> {
    let payload: Vec<u8> = (0..8).map(|i| byte >> i & 1).collect();
    let mut llrs: Vec<f32> = core.encode(&payload)?.iter().map(|&bit| 3.0 - 6.0 * f32::from(bit)).collect();
    llrs[7] *= -0.5;
    core.quantise(&llrs)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const MESSAGE: &[u8] = b"polar";
    let core = Core::from_toml(SETTINGS)?;
    // The first frame is silence, which must fail.
    let mut frames = vec![vec![0; core.code_bits()]];
    for &byte in MESSAGE {
        frames.push(frame(&core, byte)?);
    }

    let mut simulation = Simulation::<Receiver>::new();
    simulation.add_clock(5, |x| x.clock.next = !x.clock.val());
    simulation.add_testbench(move |mut sim| {
        let mut x = sim.init()?;
        x.reset.next = true;
        wait_clock_cycle!(sim, clock, x);
        x.reset.next = false;
        for (beat, lanes) in frames.concat().chunks(4).enumerate() {
            x.llrs.next = lanes.iter().rfold(0, |word, &llr| word << 8 | u64::from(llr as u8)).into();
            x.llrs_last.next = beat % 8 == 7;
            x.llrs_valid.next = true;
            while !x.llrs_ready.val() {
                wait_clock_cycle!(sim, clock, x);
            }
            wait_clock_cycle!(sim, clock, x);
        }
        x.llrs_valid.next = false;
        sim.done(x)
    });
    simulation.add_testbench(|mut sim| {
        let mut x = sim.init()?;
        let mut received = Vec::new();
        while received.len() < MESSAGE.len() {
            wait_clock_cycle!(sim, clock, x);
            received.extend(x.byte_valid.val().then(|| x.byte.val().to_u8()));
        }
        eprintln!(
            "received {:?}; failures: {}",
            String::from_utf8_lossy(&received),
            x.failures.val().to_u16()
        );
        sim.done(x)
    });
    simulation.run(Box::new(Receiver::new(&core)?), 1_000_000).map_err(|error| format!("{error:?}"))?;

    print!("{}", generate_verilog(&Receiver::new(&core)?));
    Ok(())
}
