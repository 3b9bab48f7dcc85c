/* The main result at the top of a dialog: an icon, a short text in large letters, and details
 * below. */
#pragma once

#include <adwaita.h>

typedef enum {
    MUX_HEADLINE_NONE, /* there is no result yet */
    MUX_HEADLINE_GOOD,
    MUX_HEADLINE_WARNING,
    MUX_HEADLINE_BAD,
} MuxHeadlineKind;

#define MUX_TYPE_HEADLINE (mux_headline_get_type())
G_DECLARE_FINAL_TYPE(MuxHeadline, mux_headline, MUX, HEADLINE, GtkBox)

MuxHeadline *mux_headline_new(void);
/* Sets the headline's icon, title and details. `details` may be NULL. */
void mux_headline_set(MuxHeadline *headline, MuxHeadlineKind kind, const char *title,
                      const char *details);
