/* Decodes the LLRs on standard input with the model of a generated core.
 *
 *     cargo build --release -p polargen-c
 *     cc -I capi/include examples/c/decode.c target/release/libpolargen.a -o decode \
 *         -lgcc_s -lutil -lrt -lpthread -lm -ldl -lc
 *     ./decode generated/polargen.toml < llrs.txt
 */
#include <stdio.h>
#include <stdlib.h>

#include "polargen.h"

static void fail(const char *why) {
    fprintf(stderr, "error: %s\n", why);
    exit(2);
}

static int read_frame(float *llrs, int count) {
    for (int i = 0; i < count; i++) {
        int found = scanf("%f", &llrs[i]);
        if (found == EOF && i == 0) return 0;
        if (found != 1) fail("a frame is short, or holds something other than numbers");
    }
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 2) fail("give the path of a polargen.toml");
    polargen_model *model = polargen_open(argv[1]);
    if (!model) fail(polargen_last_error());

    int n = polargen_code_bits(model), k = polargen_payload_bits(model);
    float *llrs = malloc(n * sizeof *llrs);
    uint8_t *payload = malloc(k);
    if (!llrs || !payload) fail("out of memory");

    while (read_frame(llrs, n)) {
        polargen_status status;
        if (polargen_decode(model, llrs, n, payload, k, &status) != 0) fail(polargen_last_error());
        printf("{\"payload\":\"");
        for (int i = 0; i < k; i++) putchar('0' + payload[i]);
        printf("\",\"ok\":%s,\"graph\":%d,\"iterations\":%d,\"cycles\":%d}\n",
               status.ok ? "true" : "false", status.graph, status.iterations, status.cycles);
    }

    free(payload);
    free(llrs);
    polargen_close(model);
    return 0;
}
