#include "bench/parts/board-source.h"

#include "base/text.h"
#include "base/yaml-tree.h"
#include "board/load.h"

void mux_board_source_clear(MuxBoardSource *file)
{
    g_clear_pointer(&file->path, g_free);
    g_clear_pointer(&file->board, mux_board_unref);
    g_clear_error(&file->problem);
}

static bool has_newest_descriptions(const MuxBoard *board, MuxCatalog *catalog)
{
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *item = board->devices->pdata[i];
        if (mux_catalog_get_newest(catalog, item->device->chip) != item->device->chip)
            return false;
    }
    return true;
}

void mux_board_source_refresh(MuxBoardSource *file, const char *path, MuxCatalog *catalog)
{
    if (g_strcmp0(path, file->path) != 0) {
        mux_board_source_clear(file);
        file->path = g_strdup(path);
    }
    g_clear_error(&file->problem);
    g_autofree char *text = path ? mux_text_load(path, MUX_YAML_MAX_SIZE, &file->problem) : NULL;
    if (!text)
        return;
    if (file->board && g_str_equal(text, file->board->text) &&
        has_newest_descriptions(file->board, catalog))
        return;
    MuxBoard *board = mux_board_parse(text, path, catalog, &file->problem);
    if (!board)
        return;
    mux_board_unref(file->board);
    file->board = board;
}
