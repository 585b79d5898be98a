// Calls every function of the header, rightly and wrongly, and prints the version.
#include <cassert>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "polargen.h"

static bool says(const char *words) { return std::strstr(polargen_last_error(), words) != nullptr; }

// A program that was compiled against an earlier release relies on this size.
static_assert(sizeof(polargen_status) == 16, "the released structure has four fields");

// Decodes a clean downlink frame for `rnti`.
static polargen_status receive(polargen_model *model, int rnti) {
    char settings[64];
    std::snprintf(settings, sizeof settings, "nr = 'downlink'\na = 20\ne = 108\nrnti = %d", rnti);
    polargen_model *sender = polargen_parse(settings);
    uint8_t payload[20] = {1, 0, 1}, code[108];
    assert(polargen_encode(sender, payload, 20, code, 108) == 0);
    polargen_close(sender);
    float llrs[108];
    for (int i = 0; i < 108; i++) llrs[i] = code[i] ? -4 : 4;
    polargen_status status;
    assert(polargen_decode(model, llrs, 108, payload, 20, &status) == 0);
    return status;
}

static void check_engine_and_rnti() {
    polargen_model *model =
        polargen_parse("nr = 'downlink'\na = 20\ne = 108\nengine = 'hybrid'\nrnti = 7\nother-rntis = [9, 65535]");
    int32_t rnti = 5, index = 5;
    assert(!polargen_last_engine(nullptr) && says("model is NULL"));
    assert(!polargen_last_engine(model) && says("no frame"));
    assert(polargen_last_rnti(model, &rnti, &index) == -1 && says("no frame") && rnti == 5);

    assert(receive(model, 65535).ok && !std::strcmp(polargen_last_engine(model), "bpl"));
    assert(polargen_last_rnti(model, &rnti, &index) == 0 && rnti == 65535 && index == 2);
    assert(!receive(model, 0x1234).ok && !std::strcmp(polargen_last_engine(model), "scl"));
    assert(polargen_last_rnti(model, &rnti, nullptr) == 0 && rnti == -1);
    assert(polargen_last_rnti(model, nullptr, &index) == 0 && index == 0);
    polargen_close(model);
}

int main() {
    check_engine_and_rnti();
    assert(!polargen_parse("n = 9") && says("power of two"));
    assert(!polargen_parse(nullptr) && says("NULL"));
    assert(!polargen_open("\xFF") && says("utf-8"));
    assert(polargen_code_bits(nullptr) == -1 && says("model is NULL"));
    polargen_close(nullptr);

    polargen_model *model = polargen_parse("n = 8\ncrc = 'none'");
    assert(polargen_payload_bits(model) == 4 && polargen_code_bits(model) == 8);

    const uint8_t payload[4] = {1, 0, 0, 0}, wanted[8] = {1, 1, 1, 1, 0, 0, 0, 0};
    uint8_t code[8], decoded[4] = {9, 9, 9, 9};
    assert(polargen_encode(model, payload, 4, code, 7) == -1 && says("needs 8"));
    assert(polargen_encode(model, payload, -4, code, 8) == -1 && says("negative"));
    assert(polargen_encode(model, payload, 4, code, 8) == 0 && !std::memcmp(code, wanted, 8));

    float llrs[8] = {-1, -2, -99, -1, 1, 2, 3, NAN};
    int16_t steps[8];
    assert(polargen_decode(model, llrs, 8, decoded, 4, nullptr) == -1 && says("LLR 7 is NaN"));
    llrs[7] = INFINITY;
    assert(polargen_decode(model, llrs, 7, decoded, 4, nullptr) == -1 && says("7 LLRs"));
    assert(polargen_decode(model, llrs, 8, decoded, 3, nullptr) == -1 && says("needs 4"));
    assert(polargen_decode(model, nullptr, 8, decoded, 4, nullptr) == -1 && says("llrs is NULL"));
    assert(polargen_decode(model, llrs, 8, nullptr, 4, nullptr) == -1 && says("payload is NULL"));
    assert(decoded[0] == 9);

    assert(polargen_quantise(model, llrs, steps, 8) == 0);
    assert(steps[0] == -4 && steps[2] == -127 && steps[7] == 127);
    assert(polargen_decode_quantised(model, steps, 8, decoded, 4, nullptr) == 0);
    assert(!std::memcmp(decoded, payload, 4));

    polargen_close(model);
    std::puts(polargen_version());
}
