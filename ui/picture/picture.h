/* The picture of a board: its connectors, chips and links. The paths that carry a signal are
 * highlighted. The picture shrinks to fit the widget. If its text would become too small to read,
 * it scrolls instead.
 *
 * It emits "device-activated" (MuxDevice *) when the user clicks a chip. */
#pragma once

#include "board/trace.h"

#include <gtk/gtk.h>

#define MUX_TYPE_PICTURE (mux_picture_get_type())
G_DECLARE_FINAL_TYPE(MuxPicture, mux_picture, MUX, PICTURE, GtkWidget)

GtkWidget *mux_picture_new(void);
/* Shows `board` with the devices' states in `matched`, which comes from
 * mux_board_copy_devices_with_states. The picture keeps references to both. It computes a new
 * layout only if the board has changed. */
void mux_picture_show(MuxPicture *self, MuxBoard *board, const GPtrArray *matched);
/* Highlights the path that a click would make, and the outputs (a list of const MuxBoardOutput)
 * that it would disturb. Both must belong to the shown board, and are copied. Pass NULL to remove
 * the highlight. */
void mux_picture_highlight_hovered_route(MuxPicture *self, const MuxSignalPath *path,
                                         const GPtrArray *disturbed);

/* Saves the board's picture with a title and a legend. The extension of `path` selects SVG or PNG.
 * The picture always has a white background. After a failure, any old file is unchanged. */
bool mux_picture_export(MuxBoard *board, const GPtrArray *matched, const char *path,
                        GError **error);
