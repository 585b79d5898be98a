/* The bit-true model of a decoder that polargen generates.
 *
 * A bit is a byte that is 0 or 1, first bit first. A positive LLR means 0.
 * A call that fails returns NULL or -1, writes nothing, and leaves its reason
 * in polargen_last_error(). One model serves one thread at a time.
 */
#ifndef POLARGEN_H
#define POLARGEN_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct polargen_model polargen_model;

typedef struct polargen_status {
    int32_t ok;         /* 1 if the decoder vouches for the payload */
    int32_t graph;      /* the entry of the graph list that gave it */
    int32_t iterations; /* completed iterations, over all graphs */
    int32_t cycles;     /* clock cycles since the previous result, at full load */
} polargen_status;

/* What a frame of the 5G NR broadcast channel says. */
typedef struct polargen_broadcast {
    int32_t sfn;        /* the system frame number */
    int32_t half_frame; /* 1 in the second half of that frame */
    int32_t k_ssb_msb;  /* the highest bit of the subcarrier offset */
    int32_t ssb_index;  /* the synchronisation block's whole index */
    uint8_t mib[24];    /* the master information block */
} polargen_broadcast;

/* The release of polargen, such as "0.1.0". */
const char *polargen_version(void);
/* Why this thread's last failed call failed. Valid until its next failure. */
const char *polargen_last_error(void);

/* A model from a polargen.toml, such as the one in a generated folder. The path is UTF-8. */
polargen_model *polargen_open(const char *path);
/* A model from the text of such a file: "n = 64\nlist = 4". */
polargen_model *polargen_parse(const char *settings);
/* Frees a model. NULL is ignored. */
void polargen_close(polargen_model *model);

/* K, or A for a 5G NR format. */
int32_t polargen_payload_bits(const polargen_model *model);
/* The code bits of a frame: E, which is N without rate matching. */
int32_t polargen_code_bits(const polargen_model *model);

/* The calls below return 0 when done. Each length must be the model's own. */
int32_t polargen_encode(const polargen_model *model, const uint8_t *payload, int32_t payload_bits,
                        uint8_t *code, int32_t code_bits);

/* Turns any number of real LLRs into the integers that the core's input takes. */
int32_t polargen_quantise(const polargen_model *model, const float *llrs, int16_t *quantised,
                          int32_t count);

/* Decodes one frame. A frame that does not decode is done too, with ok = 0. status may be NULL. */
int32_t polargen_decode(polargen_model *model, const float *llrs, int32_t code_bits,
                        uint8_t *payload, int32_t payload_bits, polargen_status *status);

/* The same for the integers at the core's input. Those beyond its range saturate. */
int32_t polargen_decode_quantised(polargen_model *model, const int16_t *llrs, int32_t code_bits,
                                  uint8_t *payload, int32_t payload_bits, polargen_status *status);

/* The calls below say more about the frame that the model decoded last. They fail if it has
 * decoded none. */

/* The engine that gave the payload: "bpl", "scl" or "sc". Later releases may add names. The string is
 * valid until the model decodes again or is closed. */
const char *polargen_last_engine(const polargen_model *model);

/* Writes the RNTI that fits a good 5G NR downlink frame, or -1 for any other frame. index gets what
 * the core's status has: 0 for the setting rnti, and from 1 for other-rntis. Either may be NULL. */
int32_t polargen_last_rnti(const polargen_model *model, int32_t *rnti, int32_t *index);

/* Writes how well the codeword fits the LLRs, from 0 to 1; the core's status has 4096 times this.
 * It writes -1 if the model has neither of the settings confidence and min-confidence. */
int32_t polargen_last_confidence(const polargen_model *model, double *confidence);

/* Writes what a good frame says, if the model has the setting cell-id. For any other frame, the
 * four numbers are -1 and the MIB is all zeros. */
int32_t polargen_last_broadcast(const polargen_model *model, polargen_broadcast *broadcast);

#ifdef __cplusplus
}
#endif

#endif
