/* A list of lines that each have a left and a right half. It asks only for the lines that are in or
 * near the view, so it may have millions. It emits the signal "selected" (no arguments) when
 * another line is selected. */
#pragma once

#include <adwaita.h>
#include <stdbool.h>

typedef struct {
    uint32_t number; /* shown before the text, unless it is 0 */
    GString *text;
} MuxLineHalf;

typedef struct {
    MuxLineHalf halves[2];
    const char *mark;  /* the sign that is shown between the two halves; or NULL */
    const char *style; /* a CSS class; or NULL */
} MuxPairLine;

/* Fills in `line`, which comes empty. */
typedef void (*MuxPairLineFunc)(size_t index, MuxPairLine *line, void *data);

#define MUX_TYPE_PAIR_LIST (mux_pair_list_get_type())
G_DECLARE_FINAL_TYPE(MuxPairList, mux_pair_list, MUX, PAIR_LIST, AdwBin)

/* `name` is its accessible name. */
MuxPairList *mux_pair_list_new(const char *name, MuxPairLineFunc fill, void *data);
/* Replaces all lines. None is selected then. */
void mux_pair_list_set_count(MuxPairList *list, size_t count);
/* Selects the line, and scrolls it to the middle. */
void mux_pair_list_select(MuxPairList *list, size_t index);
/* Returns false if no line is selected. */
bool mux_pair_list_get_selected(MuxPairList *list, size_t *index);
