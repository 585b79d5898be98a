/* Loads codes into the decoder's table, moves frames through the decoder by DMA, and prints each
 * result on the serial port. The last line is "done", also after an error. */
#include <stdio.h>
#include <string.h>

#include <generated/csr.h>
#include <generated/mem.h>
#include <generated/soc.h>
#include <irq.h>
#include <libbase/uart.h>
#include <system.h>

#include "driver/polar_bpl_nr.h"
#include "include/polar_bpl_packets.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define WHOLE_BEATS(bytes) (((bytes) + DECODER_BEAT_BYTES - 1u) / DECODER_BEAT_BYTES * DECODER_BEAT_BYTES)
/* How often the driver asks whether an entry's last frame has left, before it gives up. */
#define POLLS 1000u

/* A 5G format with A payload bits in E transmitted ones, and the entry that it goes into. */
struct format {
  uint8_t entry;
  enum polar_bpl_link link;
  uint16_t a, e;
};

struct frame {
  uint8_t entry;
  uint16_t payload_bits, llr_count;
  const int8_t *llrs;
};

/* Formats to load, and the frames to send afterwards. */
struct batch {
  size_t format_count;
  const struct format *formats;
  size_t frame_count;
  const struct frame *frames;
};

/* traffic.py writes this file. It defines the arrays plain_code and batches, and the constants
 * RNTI, PLAIN_ENTRY, MOST_LLRS and MOST_PAYLOAD_BITS. */
#include "traffic.inc"

static volatile uint32_t *const registers = (volatile uint32_t *)DECODER_BASE;

/* LiteX's DMA engines move whole words of the bus. */
static uint8_t packet[POLAR_BPL_HEADER_BYTES + WHOLE_BEATS(MOST_LLRS)] __attribute__((aligned(4)));
static uint8_t result[POLAR_BPL_RESULT_BYTES(MOST_PAYLOAD_BITS)] __attribute__((aligned(4)));

static uint32_t read_register(void *context, uint32_t address) {
  (void)context;
  return registers[address / 4u];
}

static void write_register(void *context, uint32_t address, uint32_t value) {
  (void)context;
  registers[address / 4u] = value;
}

/* Ends the report with an error unless the condition holds. */
static void require(int condition, const char *problem) {
  if (condition) return;
  printf("error: %s; REFUSAL is %lu\ndone\n", problem, read_register(NULL, POLAR_BPL_REFUSAL));
  for (;;) {
  }
}

/* The C driver works out the format's entry on this processor, and writes it into the table. */
static void load(const struct format *format) {
  static const struct polar_bpl_bus bus = {read_register, write_register, NULL};
  struct polar_bpl_code code;
  require(polar_bpl_nr_code(&code, format->link, format->a, format->e) == 0, "the core cannot hold a format");
  require(polar_bpl_load(&bus, format->entry, &code, POLLS) == 0, "the core refused a format");
}

static void start_sending(const struct frame *frame, size_t tag) {
  struct polar_bpl_header header = {.tag = tag, .entry = frame->entry};
  for (size_t i = 0; i < COUNT(header.rnti); i++) header.rnti[i] = RNTI;
  memcpy(polar_bpl_put_header(packet, &header), frame->llrs, frame->llr_count);
  /* The VexRiscv's cache writes through, so the packet only has to be stored before the start. */
  __sync_synchronize();

  dma_reader_enable_write(0);
  dma_reader_base_write((uintptr_t)packet);
  dma_reader_length_write(POLAR_BPL_HEADER_BYTES + WHOLE_BEATS(frame->llr_count));
  dma_reader_enable_write(1);
}

/* The writer stops at the result's last beat, so the length is only an upper limit. */
static void start_receiving(void) {
  dma_writer_enable_write(0);
  dma_writer_base_write((uintptr_t)result);
  dma_writer_length_write(sizeof result);
  dma_writer_enable_write(1);
}

static void print_result(const struct frame *frame) {
  /* The cache still holds the previous result, and the compiler does not know of the DMA engine. */
  flush_cpu_dcache();
  __sync_synchronize();

  struct polar_bpl_trailer trailer = polar_bpl_get_trailer(result, 4u * dma_writer_offset_read());
  printf("result: tag=%u entry=%u good=%u error=%u graph=%u iterations=%lu payload=",
         (unsigned)trailer.tag, frame->entry, trailer.good, trailer.framing_error | trailer.empty_entry,
         trailer.graph, trailer.iterations);
  for (unsigned bit = 0; bit < frame->payload_bits; bit++) {
    putchar(polar_bpl_get_bits(result, bit, 1u) ? '1' : '0');
  }
  putchar('\n');
}

/* Keeps both DMA engines busy, so that the core takes new frames while it decodes earlier ones. */
static void decode(const struct frame *frames, size_t count) {
  size_t sent = 0, received = 0;
  start_receiving();
  while (received < count) {
    if (sent < count && (sent == 0 || dma_reader_done_read())) {
      start_sending(&frames[sent], sent);
      sent++;
    }
    if (dma_writer_done_read()) {
      print_result(&frames[received++]);
      start_receiving();
    }
  }
}

int main(void) {
  /* LiteX's serial driver works by interrupts. */
  irq_setmask(0);
  irq_setie(1);
  uart_init();

  require(read_register(NULL, POLAR_BPL_ID) == POLAR_BPL_ID_VALUE, "no decoder answers at DECODER_BASE");
  require(read_register(NULL, POLAR_BPL_SHAPE) == POLAR_BPL_SHAPE_VALUE, "the header is for another core");

  /* `polargen registers` has worked out the plain code beforehand. */
  uint32_t refusal = polar_bpl_program(registers, PLAIN_ENTRY, plain_code, COUNT(plain_code));
  require(refusal == 0, "the core refused the plain code");

  /* The core refuses a write to an enabled entry. The VexRiscv ignores the bus error, so only
   * REFUSAL tells of it. */
  write_register(NULL, POLAR_BPL_PAYLOAD(PLAIN_ENTRY), 1u);
  require(read_register(NULL, POLAR_BPL_REFUSAL) == POLAR_BPL_REFUSAL_ENABLED, "the core took a bad write");

  for (const struct batch *batch = batches; batch < batches + COUNT(batches); batch++) {
    for (size_t i = 0; i < batch->format_count; i++) load(&batch->formats[i]);
    decode(batch->frames, batch->frame_count);
  }
  printf("counters: frames=%lu failures=%lu errors=%lu iterations=%lu\ndone\n",
         read_register(NULL, POLAR_BPL_FRAME_COUNT), read_register(NULL, POLAR_BPL_FAILURE_COUNT),
         read_register(NULL, POLAR_BPL_ERROR_COUNT), read_register(NULL, POLAR_BPL_ITERATION_COUNT));
  return 0;
}
