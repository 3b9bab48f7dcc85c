#include "formats/signals/samples.h"

#include "base/tokens.h"

#define WORD sizeof(uint64_t)
#define STRIDE (8 * WORD)

static inline uint64_t load_64_bits(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, WORD);
    return GUINT64_FROM_LE(word);
}

/* Returns a mask for comparing 64 bits of samples at a time. It has the bits of the watched
 * channels, repeated for each sample in the 64 bits. If a whole number of samples does not fit, the
 * mask is all ones. */
static uint64_t get_watched_bits_mask_for_word(const MuxSampler *sampler)
{
    if (WORD % sampler->unit)
        return UINT64_MAX;
    uint64_t mask = 0;
    for (size_t start = 0; start < WORD; start += sampler->unit)
        for (size_t i = 0; i < sampler->watch.count; i++)
            mask |= UINT64_C(1) << (8 * start + sampler->watch.sources[i]);
    return mask;
}

/* Skips the samples that equal the previous one, and returns the position of the first that may
 * differ. Nearly all samples of a capture are repeats, so it compares many bytes at a time. */
static size_t skip_equal_samples(const uint8_t *bytes, size_t at, size_t size, size_t unit,
                                 uint64_t mask)
{
    for (; at + STRIDE <= size; at += STRIDE) {
        uint64_t moved = 0;
        for (size_t i = 0; i < STRIDE; i += WORD)
            moved |= load_64_bits(bytes + at + i) ^ load_64_bits(bytes + at + i - unit);
        if (moved & mask)
            break;
    }
    for (; at + WORD <= size; at += WORD) {
        const uint64_t moved = (load_64_bits(bytes + at) ^ load_64_bits(bytes + at - unit)) & mask;
        if (moved)
            return at + (size_t)__builtin_ctzll(moved) / 8;
    }
    return at;
}

bool mux_sampler_feed(MuxSampler *sampler, const uint8_t *samples, size_t count)
{
    const MuxWatch *watch = &sampler->watch;
    const size_t unit = sampler->unit;
    const uint64_t mask = get_watched_bits_mask_for_word(sampler);
    for (size_t n = 0; n < count;
         n = skip_equal_samples(samples, (n + 1) * unit, count * unit, unit, mask) / unit) {
        const uint8_t *sample = samples + n * unit;
        uint64_t high = 0;
        for (size_t i = 0; i < watch->count; i++)
            high |= (uint64_t)(sample[watch->sources[i] / 8] >> watch->sources[i] % 8 & 1) << i;
        if (high == sampler->high && sampler->primed)
            continue;
        sampler->high = high;
        sampler->primed = true;
        if (!watch->func(sampler->tick + n, high, 0, watch->data))
            return false;
    }
    sampler->tick += count;
    return true;
}

bool mux_parse_sample_rate(const char *text, double *period_ns)
{
    double hz = 0;
    if (!mux_take_real(&text, &hz))
        return false;
    hz *= mux_consume_text_if_next(&text, "k")   ? 1e3
          : mux_consume_text_if_next(&text, "M") ? 1e6
          : mux_consume_text_if_next(&text, "G") ? 1e9
                                                 : 1;
    mux_consume_text_if_next(&text, "Hz");
    if (*mux_skip_blanks(text) || !(hz == 0 || (hz >= 1e-3 && hz <= 1e15)))
        return false;
    *period_ns = hz > 0 ? 1e9 / hz : 0;
    return true;
}
