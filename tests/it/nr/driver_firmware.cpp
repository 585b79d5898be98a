// Firmware on the Verilog, behind a DMA engine. For each line "LINK A E RNTI BITS" of the input, the
// driver loads the format, the bits go in as LLRs, and the result comes out as "GOOD PAYLOAD".
#include <cassert>
#include <iostream>
#include <string>
#include <vector>

#include "Vmodem.h"
#include "core/driver/modem_nr.h"
#include "core/include/modem_packets.h"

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

using Bytes = std::vector<uint8_t>;

// Sends `size` bytes, with others in the rest of the last beat, and gives the result.
static Bytes transfer(Bytes packet, size_t size) {
  Bytes result;
  packet.resize(size + 4, 0x55);
  for (size_t at = 0; at < size; at += 4) {
    core.s_axis_tdata = modem_get_bits(&packet[at], 0, 32);
    core.s_axis_tlast = at + 4 >= size;
    core.s_axis_tkeep = core.s_axis_tlast ? (1 << (size - at)) - 1 : 0xF;
    offer(core.s_axis_tvalid, core.s_axis_tready);
  }
  for (bool last = false; !last; offer(core.m_axis_tready, core.m_axis_tvalid)) {
    while (!core.m_axis_tvalid) tick(core.aresetn);
    for (int byte = 0; byte < 4; byte++) result.push_back(core.m_axis_tdata >> 8 * byte);
    last = core.m_axis_tlast;
  }
  return result;
}

static modem_trailer trailer(const Bytes &result) { return modem_get_trailer(result.data(), result.size()); }

int main() {
  const modem_bus bus = {bus_read, bus_write, nullptr};
  static modem_code code;
  core.aresetn = 0;
  tick(core.aresetn);
  core.aresetn = 1;
  unsigned link, a, e, rnti, entry = 0;
  for (std::string bits; std::cin >> link >> a >> e >> rnti >> bits; entry = (entry + 1) % MODEM_ENTRIES) {
    if (modem_nr_code(&code, modem_link(link), a, e) || modem_load(&bus, entry, &code, 1000)) return 1;
    const modem_header header = {uint16_t(0x1000 + e), uint8_t(entry), {uint16_t(~rnti), uint16_t(rnti ^ 1), uint16_t(rnti)}, 15};
    Bytes packet(MODEM_HEADER_BYTES + e);
    uint8_t *llrs = modem_put_header(packet.data(), &header);
    for (unsigned at = 0; at < e; at++) llrs[at] = bits[at] == '0' ? 20 : 256 - 20;

    // A packet of any wrong size gives one result, with as much of the tag as it had.
    for (const size_t size : {size_t(1), size_t(2), size_t(5), size_t(MODEM_HEADER_BYTES), packet.size() - 1, 3 * packet.size()}) {
      const modem_trailer wrong = trailer(transfer(packet, size));
      assert(wrong.framing_error && !wrong.good && wrong.tag == (size == 1 ? header.tag & 0xFF : header.tag));
    }
    const Bytes result = transfer(packet, packet.size());
    const modem_trailer status = trailer(result);
    assert(result.size() == MODEM_RESULT_BYTES(a) && status.tag == header.tag && !status.framing_error);
    assert(status.which_rnti == (link == MODEM_DOWNLINK ? 2 : 0));
    std::cout << int(status.good) << ' ';
    for (unsigned bit = 0; bit < a; bit++) std::cout << modem_get_bits(result.data(), bit, 1);
    std::cout << '\n';
  }
  code.writes[2].value += 20;  // the payload no longer fits the mask
  return modem_load(&bus, 0, &code, 1000) != MODEM_REFUSAL_COUNT || worst_response != 0;
}
