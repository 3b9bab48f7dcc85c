#include "share/boards.h"

#include "board/load.h"

void mux_pack_board_view(GString *out, const char *key, const MuxBoardView *view)
{
    if (!view)
        return;
    mux_json_open(out, key, '{');
    mux_json_add_int(out, "serial", view->serial);
    mux_json_add_optional_text(out, "path", view->path);
    mux_json_add_optional_text(out, "text", view->board->text);
    g_autoptr(GPtrArray) devices =
        view->board->name ? NULL : mux_board_copy_devices_with_states(view->board, NULL);
    mux_pack_devices(out, "devices", devices);
    mux_json_add_optional_text(out, "wiring", view->wiring);
    mux_json_add_optional_text(out, "problem", view->problem);
    mux_json_add_flag_if_true(out, "holds_pins", view->holds_pins);
    mux_json_open(out, "pins", '[');
    for (size_t i = 0; i < view->pins->len; i++)
        mux_pack_pin(out, NULL, &g_array_index(view->pins, MuxPinState, i));
    mux_json_close(out, ']');
    mux_json_close(out, '}');
}

static MuxBoard *unpack_board(MuxUnpacker *unpacker, JsonObject *view)
{
    const char *text = mux_unpack_text(unpacker, view, "text");
    if (text)
        return mux_board_parse(text, mux_unpack_required_text(unpacker, view, "path"),
                               unpacker->catalog, mux_unpacker_get_error(unpacker));
    const char *path = mux_unpack_text(unpacker, view, "wiring");
    g_autoptr(MuxBoard) wiring = path ? mux_board_load(path, unpacker->catalog, NULL) : NULL;
    g_autoptr(GPtrArray) devices = mux_unpack_devices(unpacker, view, "devices");
    if (!devices)
        mux_unpacker_record_bad_member(unpacker, "devices");
    return devices ? mux_board_new_unnamed(devices, wiring) : NULL;
}

MuxBoardView *mux_unpack_board_view(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    JsonObject *packed = mux_unpack_object(unpacker, object, key);
    if (!packed)
        return NULL;
    const uint32_t serial = mux_unpack_uint(unpacker, packed, "serial", UINT32_MAX);
    if (!unpacker->board || serial != unpacker->board_serial) {
        mux_board_unref(unpacker->board);
        unpacker->board = unpack_board(unpacker, packed);
        unpacker->board_serial = serial;
    }
    g_autoptr(GPtrArray) pins = mux_unpack_objects(unpacker, packed, "pins");
    if (unpacker->board && unpacker->board->name && pins->len != unpacker->board->pins->len)
        mux_unpacker_record_bad_member(unpacker, "pins");
    if (!unpacker->board || unpacker->error)
        return NULL;
    MuxBoardView *view = g_new(MuxBoardView, 1);
    *view = (MuxBoardView){ .board = mux_board_ref(unpacker->board),
                            .serial = serial,
                            .path = g_intern_string(mux_unpack_text(unpacker, packed, "path")),
                            .wiring = g_intern_string(mux_unpack_text(unpacker, packed, "wiring")),
                            .pins = g_array_new(FALSE, FALSE, sizeof(MuxPinState)),
                            .holds_pins = mux_unpack_flag(unpacker, packed, "holds_pins"),
                            .problem = g_strdup(mux_unpack_text(unpacker, packed, "problem")) };
    for (size_t i = 0; i < pins->len; i++) {
        const MuxPinState pin = mux_unpack_pin(unpacker, pins->pdata[i]);
        g_array_append_val(view->pins, pin);
    }
    return view;
}

void mux_pack_operations(GString *out, const char *key, const GPtrArray *operations)
{
    if (!operations)
        return;
    mux_json_open(out, key, '[');
    for (size_t i = 0; i < operations->len; i++) {
        const MuxOperation *operation = operations->pdata[i];
        g_autoptr(GPtrArray) batch = g_ptr_array_new();
        if (operation->txn)
            g_ptr_array_add(batch, operation->txn);
        mux_json_open(out, NULL, '{');
        mux_json_add_int(out, "kind", operation->kind);
        mux_json_add_int(out, "step", (int64_t)operation->step);
        mux_pack_batch(out, "batch", batch);
        mux_json_add_int(out, "wait_us", operation->wait_us);
        mux_json_add_int(out, "pin", operation->adapter_pin);
        mux_json_add_int(out, "drive", operation->drive);
        mux_json_close(out, '}');
    }
    mux_json_close(out, ']');
}

GPtrArray *mux_unpack_operations(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    if (!json_object_has_member(object, key))
        return NULL;
    g_autoptr(GPtrArray) items = mux_unpack_objects(unpacker, object, key);
    GPtrArray *operations = mux_operations_new();
    for (size_t i = 0; i < items->len; i++) {
        JsonObject *item = items->pdata[i];
        g_autoptr(GPtrArray) batch = mux_unpack_batch(unpacker, item, "batch");
        const MuxOperation operation = {
            .kind = mux_unpack_uint(unpacker, item, "kind", MUX_OPERATION_UNTIL),
            .step = mux_unpack_uint(unpacker, item, "step", UINT32_MAX),
            .txn = batch && batch->len ? g_ptr_array_steal_index(batch, 0) : NULL,
            .wait_us = mux_unpack_uint(unpacker, item, "wait_us", UINT32_MAX),
            .adapter_pin = (uint8_t)mux_unpack_uint(unpacker, item, "pin", MUX_N_ADAPTER_PINS - 1),
            .drive = mux_unpack_uint(unpacker, item, "drive", MUX_DRIVE_HIGH),
        };
        if (operation.kind == MUX_OPERATION_WRITE && !operation.txn)
            mux_unpacker_record_bad_member(unpacker, "batch");
        mux_operations_add(operations, operation);
    }
    return operations;
}
