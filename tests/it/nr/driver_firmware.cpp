// Firmware on the Verilog. For each line "LINK A E RNTI BITS" of the input, the driver loads the format,
// the bits go in as LLRs, and the result comes out as "GOOD PAYLOAD".
#include <iostream>
#include <string>

#include "Vmodem.h"
#include "core/driver/modem_nr.h"

static Vmodem core;
static unsigned worst_response;

// Gives what `ready` was before the clock's edge.
static bool tick(const CData &ready) {
  core.aclk = 0;
  core.eval();
  const bool was = ready;
  core.aclk = 1;
  core.eval();
  return was;
}

static void offer(CData &valid, const CData &ready) {
  for (valid = 1; !tick(ready);) continue;
  valid = 0;
}

static uint32_t bus_read(void *, uint32_t address) {
  core.s_axi_araddr = address;
  offer(core.s_axi_arvalid, core.s_axi_arready);
  offer(core.s_axi_rready, core.s_axi_rvalid);
  worst_response |= core.s_axi_rresp;
  return core.s_axi_rdata;
}

static void bus_write(void *, uint32_t address, uint32_t value) {
  core.s_axi_awaddr = address;
  core.s_axi_wdata = value;
  core.s_axi_wstrb = 0xF;
  offer(core.s_axi_awvalid, core.s_axi_awready);
  offer(core.s_axi_wvalid, core.s_axi_wready);
  offer(core.s_axi_bready, core.s_axi_bvalid);
  worst_response |= core.s_axi_bresp;
}

int main() {
  const modem_bus bus = {bus_read, bus_write, nullptr};
  static modem_code code;
  core.aresetn = 0;
  tick(core.aresetn);
  core.aresetn = 1;
  unsigned link, a, e, rnti, entry = 0;
  for (std::string bits; std::cin >> link >> a >> e >> rnti >> bits; entry = (entry + 1) % MODEM_ENTRIES) {
    if (modem_nr_code(&code, modem_link(link), a, e) || modem_load(&bus, entry, &code, 1000)) return 1;
    core.s_axis_tuser = entry << MODEM_USER_ENTRY_SHIFT | rnti << MODEM_USER_RNTI_SHIFT;
    for (unsigned at = 0; at < e; at++) {
      core.s_axis_tdata = bits[at] == '0' ? 20 : 256 - 20;
      core.s_axis_tlast = at + 1 == e;
      offer(core.s_axis_tvalid, core.s_axis_tready);
    }
    std::string payload;
    while (!core.m_axis_tvalid) tick(core.aresetn);
    std::cout << (core.m_axis_tuser & MODEM_RESULT_GOOD) << ' ';
    while (core.m_axis_tvalid) {
      for (int bit = 0; bit < 8; bit++) payload += '0' + (core.m_axis_tdata >> bit & 1);
      offer(core.m_axis_tready, core.m_axis_tvalid);
    }
    std::cout << payload.substr(0, a) << '\n';
  }
  code.writes[2].value += 20;  // the payload no longer fits the mask
  return modem_load(&bus, 0, &code, 1000) != MODEM_REFUSAL_COUNT || worst_response != 0;
}
