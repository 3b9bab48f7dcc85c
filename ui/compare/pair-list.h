/* A list in which each line has a left and a right half. It fetches only the lines that are in or
 * near the view, so it can have millions of lines. It emits the signal "selected", with no
 * arguments, when the selection changes. */
#pragma once

#include <adwaita.h>
#include <stdbool.h>

typedef struct {
    uint32_t number; /* a row number that is shown before the text; 0 shows none */
    GString *text;
} MuxLineHalf;

typedef struct {
    MuxLineHalf halves[2];
    const char *mark;  /* the sign that is shown between the two halves; or NULL */
    const char *style; /* a CSS class; or NULL */
} MuxPairLine;

/* Fills in the line number `index`. `line` is empty when this is called. */
typedef void (*MuxPairLineFunc)(size_t index, MuxPairLine *line, void *data);

#define MUX_TYPE_PAIR_LIST (mux_pair_list_get_type())
G_DECLARE_FINAL_TYPE(MuxPairList, mux_pair_list, MUX, PAIR_LIST, AdwBin)

/* Creates an empty list, which gets its lines from `fill`. `name` is its name for screen
 * readers. */
MuxPairList *mux_pair_list_new(const char *name, MuxPairLineFunc fill, void *data);
/* Sets the number of lines, and fetches all lines again. This clears the selection. */
void mux_pair_list_set_count(MuxPairList *list, size_t count);
/* Selects the line `index`, and scrolls it to the middle of the view. */
void mux_pair_list_select(MuxPairList *list, size_t index);
/* Sets `index` to the selected line. Returns false if no line is selected. */
bool mux_pair_list_get_selected(MuxPairList *list, size_t *index);
