/* Board files. One that loads must save as a file that loads, and must take edits. */
#include "fuzz.h"

#include "base/text.h"
#include "board/edit.h"
#include "board/load.h"
#include "board/save.h"

/* In no folder that exists, so that a chip named by a path opens nothing. */
#define PATH "/nonexistent/board.yaml"
#define NEW_NAME "a-name-that-no-seed-has"

static void check_saves(const MuxBoard *board)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *first = mux_board_format(board, board->name, PATH);
    g_autoptr(MuxBoard) again = mux_board_parse(first, PATH, fuzz_catalog(), &error);
    g_assert_no_error(error);
    g_autofree char *second = mux_board_format(again, again->name, PATH);
    g_assert_cmpstr(first, ==, second);
}

static void check_edits(const MuxBoard *board, const char *device)
{
    g_autoptr(GError) error = NULL;
    bool loses_comments;
    g_autofree char *renamed = mux_board_edit_rename_device(board, fuzz_catalog(), device, NEW_NAME,
                                                            &loses_comments, &error);
    g_assert_true(renamed || mux_board_find_device(board, NEW_NAME, NULL));
    g_clear_error(&error);
    g_autofree char *removed =
        mux_board_edit_remove_device(board, fuzz_catalog(), device, &loses_comments, &error);
    fuzz_check_result(removed != NULL, error);
    g_clear_error(&error);
    const char *const powers[] = { device, NULL };
    const MuxPinDraft pin = { .name = NEW_NAME, .place = "C7", .powers = powers };
    g_autofree char *added =
        mux_board_edit_set_pin(board, fuzz_catalog(), NULL, &pin, &loses_comments, &error);
    fuzz_check_result(added != NULL, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = mux_text_decode(data, size, PATH, &error);
    /* Nor may a path lead out of that folder, be it spelled with escapes. */
    g_autoptr(MuxBoard) board =
        text ? mux_board_parse(g_strdelimit(text, "/\\~", '_'), PATH, fuzz_catalog(), &error)
             : NULL;
    fuzz_check_result(board != NULL, error);
    if (!board)
        return 0;
    check_saves(board);
    if (board->devices->len) {
        const MuxBoardDevice *device = board->devices->pdata[size % board->devices->len];
        check_edits(board, device->device->name);
    }
    return 0;
}
