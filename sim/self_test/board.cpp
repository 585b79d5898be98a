// The self-test under Verilator, with standard input and output for its serial port.
#include <poll.h>
#include <unistd.h>

#include "Vboard.h"

constexpr int kClocksPerBit = 4;  // as the Makefile sets it
constexpr int kFrameClocks = 10 * kClocksPerBit;

// Runs the time of one character, in which the chip is sent `bits`: start, data and stop, the first lowest.
static bool run(Vboard &chip, unsigned bits) {
  static int age = -1;  // of the character that the chip sends
  static unsigned char sent;
  for (int clock = 0; clock < kFrameClocks; clock++) {
    chip.rx = bits >> clock / kClocksPerBit & 1;
    for (int level : {0, 1}) {
      chip.clk = level;
      chip.eval();
    }
    if (!chip.resetn || (age < 0 && chip.tx)) continue;
    if (++age % kClocksPerBit != kClocksPerBit / 2) continue;
    if (age / kClocksPerBit < 9) {
      sent = sent >> 1 | chip.tx << 7;
    } else {
      age = -1;
      if (write(STDOUT_FILENO, &sent, 1) != 1) return false;
    }
  }
  return true;
}

int main() {
  Vboard chip;
  chip.resetn = 0;
  run(chip, ~0u);
  chip.resetn = 1;
  run(chip, ~0u);
  for (unsigned bits = ~0u; run(chip, bits);) {
    pollfd input = {STDIN_FILENO, POLLIN, 0};
    unsigned char received;
    bits = ~0u;
    if (poll(&input, 1, 0) <= 0) continue;
    if (read(STDIN_FILENO, &received, 1) != 1) break;
    bits = 1u << 9 | received << 1;
  }
}
