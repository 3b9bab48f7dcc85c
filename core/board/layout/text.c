/* Estimates the width of a text. The program that shows an SVG file may use any font, so the
 * estimate is a little wider than Arial. */
#include "board/layout.h"

#include <string.h>

int mux_font_get_size(MuxFont font)
{
    static const int sizes[MUX_N_FONTS] = {
        [MUX_FONT_SMALL] = 11,
        [MUX_FONT_PLAIN] = 12,
        [MUX_FONT_BOLD] = 13,
        [MUX_FONT_TITLE] = 16,
    };
    return sizes[font];
}

bool mux_font_is_bold(MuxFont font)
{
    return font == MUX_FONT_BOLD || font == MUX_FONT_TITLE;
}

/* Returns the letter's width, in hundredths of the font's size. */
static int estimate_letter_width(gunichar letter)
{
    if (letter < 0x80 && strchr(" .,:;'|!ijlI", (int)letter))
        return 31;
    if (letter < 0x80 && strchr("frt-/()[]", (int)letter))
        return 40;
    if (g_unichar_iszerowidth(letter))
        return 0;
    const bool is_symbol = letter >= 0x2000;
    if (is_symbol || (letter < 0x80 && strchr("mwMW@%", (int)letter)))
        return 100;
    return g_unichar_isupper(letter) ? 76 : 60;
}

static int to_pixels(MuxFont font, int hundredths)
{
    const int percent = mux_font_is_bold(font) ? 108 : 100;
    return (int)(((int64_t)hundredths * mux_font_get_size(font) * percent + 9999) / 10000);
}

int mux_font_measure_text_width(MuxFont font, const char *text)
{
    int hundredths = 0;
    for (const char *at = text; *at; at = g_utf8_next_char(at))
        hundredths += estimate_letter_width(g_utf8_get_char(at));
    return to_pixels(font, hundredths);
}

char *mux_font_shorten_text_to_width(MuxFont font, const char *text, int width)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const bool is_cut = mux_font_measure_text_width(font, valid) > width;
    int hundredths = is_cut ? estimate_letter_width(0x2026) : 0;
    GString *line = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar given = g_utf8_get_char(at);
        const gunichar letter = g_unichar_isprint(given) ? given : ' ';
        hundredths += estimate_letter_width(letter);
        if (is_cut && to_pixels(font, hundredths) > width)
            break;
        g_string_append_unichar(line, letter);
    }
    if (is_cut)
        g_string_append(line, "…");
    return g_string_free(line, FALSE);
}
