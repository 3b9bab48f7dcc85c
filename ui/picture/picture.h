/* The picture of a board: its connectors, chips and links, with the live paths lit. It fits the
 * room that it gets, and scrolls when its text would be too small to read.
 *
 * Signal "device-activated" (MuxDevice *): a chip was clicked. */
#pragma once

#include "board/trace.h"

#include <gtk/gtk.h>

#define MUX_TYPE_PICTURE (mux_picture_get_type())
G_DECLARE_FINAL_TYPE(MuxPicture, mux_picture, MUX, PICTURE, GtkWidget)

GtkWidget *mux_picture_new(void);
/* Shows `board` with the state in `matched`, which is from mux_board_copy_devices_with_states. It
 * keeps references to both. It makes a new layout only for a different board. */
void mux_picture_show(MuxPicture *self, MuxBoard *board, const GPtrArray *matched);
/* Marks the path that a click would make, and the outputs (of const MuxBoardOutput) that it would
 * disturb. They belong to the board that is shown, and are copied. NULL marks nothing. */
void mux_picture_highlight_hovered_route(MuxPicture *self, const MuxSignalPath *path,
                                         const GPtrArray *disturbed);

/* Saves the picture, with its title and legend, as SVG or PNG by the extension of `path`. The
 * picture is always light, on white. After a failure the old file is unchanged. */
bool mux_picture_export(MuxBoard *board, const GPtrArray *matched, const char *path,
                        GError **error);
