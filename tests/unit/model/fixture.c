#include "fixture.h"

#include "adapters.h"
#include "base/files.h"
#include "suite.h"

#include <ftw.h>
#include <stdio.h>

#define PATIENCE_MS 60000

static GMutex gate_lock;
static GCond gate_changed;
static bool gate_is_closed;

static void on_notice(Fixture *f, const char *text)
{
    g_string_append_printf(f->notices, "%s\n", text);
}

static void on_entry(Fixture *f, const MuxEntry *entry)
{
    const MuxTxn *txn = entry->txn;
    f->writes += txn && txn->n_messages == 1 && !txn->messages[0].read && txn->messages[0].length;
}

static void start(Fixture *f)
{
    f->models = mux_models_new(mux_get_transport_functions(), f->catalog, "sim",
                               (const char *const[]){ NULL });
    g_object_set(f->models->poller, "paused", TRUE, NULL);
    g_signal_connect_swapped(f->models->messages, "notice", G_CALLBACK(on_notice), f);
    g_signal_connect_swapped(f->models->connection, "entry", G_CALLBACK(on_entry), f);
    fixture_settle(f);
}

static int remove_file(const char *path, const struct stat *status, int type, struct FTW *where)
{
    return remove(path);
}

Fixture *fixture_new(void)
{
    g_autofree char *state = mux_dir_get_path(MUX_DIR_STATE, "");
    nftw(state, remove_file, 8, FTW_DEPTH | FTW_PHYS);
    Fixture *f = g_new0(Fixture, 1);
    f->catalog = mux_catalog_load();
    f->notices = g_string_new(NULL);
    f->board = mux_get_transport_functions()->open_simulator("sim", f->catalog);
    start(f);
    fixture_select(f, "max4397@0x4a");
    return f;
}

void fixture_restart(Fixture *f)
{
    g_clear_pointer(&f->models, mux_models_free);
    start(f);
}

void fixture_free(Fixture *f)
{
    g_clear_pointer(&f->models, mux_models_free);
    mux_simulator_free(f->board);
    mux_catalog_free(f->catalog);
    g_string_free(f->notices, TRUE);
    g_free(f);
}

void fixture_settle(Fixture *f)
{
    g_assert_true(mux_models_wait_until_idle(f->models, PATIENCE_MS));
}

static void wait_at_gate(void *job, MuxBench *bench, GError **error)
{
    g_mutex_lock(&gate_lock);
    while (gate_is_closed)
        g_cond_wait(&gate_changed, &gate_lock);
    g_mutex_unlock(&gate_lock);
}

static void pass_gate(void *job, const GError *error)
{
}

static void set_gate(bool closed)
{
    g_mutex_lock(&gate_lock);
    gate_is_closed = closed;
    g_cond_signal(&gate_changed);
    g_mutex_unlock(&gate_lock);
}

void fixture_hold(Fixture *f)
{
    static const MuxJobClass class = { NULL, wait_at_gate, pass_gate };
    set_gate(true);
    mux_connection_queue(f->models->connection, &class, NULL);
}

void fixture_release(Fixture *f)
{
    set_gate(false);
    fixture_settle(f);
}

MuxDevice *fixture_select(Fixture *f, const char *key)
{
    mux_shown_devices_select_key(f->models->devices, key);
    mux_shown_devices_refresh(f->models->devices);
    return mux_shown_devices_get_selected_device(f->models->devices);
}

void fixture_click(Fixture *f, const char *text)
{
    mux_shown_devices_refresh(f->models->devices);
    const MuxChip *chip = mux_shown_devices_get_selected_device(f->models->devices)->chip;
    g_autoptr(MuxPatch) patch = mux_patch_new(chip);
    g_assert_true(mux_patch_parse(patch, text, NULL));
    mux_device_model_request_patch(mux_shown_devices_get_selected_model(f->models->devices), patch,
                                   text,
                                   mux_patch_nth(patch, 0).field->is_range ? MUX_EDIT_DRAG : 0);
}

const char *fixture_show(Fixture *f, const char *id)
{
    mux_shown_devices_refresh(f->models->devices);
    MuxDeviceModel *model = mux_shown_devices_get_selected_model(f->models->devices);
    const MuxField *field =
        mux_chip_find_field(mux_device_model_get_shown_device(model)->chip, id, NULL);
    const MuxValue *value = mux_device_model_get_value(model, field);
    g_autofree char *text =
        g_strconcat(value ? value->id : "?", ", ",
                    mux_mark_get_name(mux_device_model_get_field_mark(model, field)), NULL);
    return g_intern_string(text);
}

uint32_t fixture_register(Fixture *f, uint8_t address, unsigned number)
{
    g_autoptr(GPtrArray) chips = f->board->list(f->board, NULL);
    const MuxDevice *device = mux_devices_find(chips, &(MuxPath){ .address = address });
    return mux_state_get_register(device->state,
                                  (size_t)mux_chip_find_register(device->chip, 0, number));
}

const char *fixture_problem(Fixture *f)
{
    const char *text = mux_messages_get_problem(f->models->messages)->text;
    return text ? text : "";
}

void fixture_preview(Fixture *f, const char *devices)
{
    g_autofree char *text = g_strdup_printf("format: 1\nname: P\ndevices: [%s]\n", devices);
    g_autoptr(MuxPreset) preset = mux_preset_parse(text, "p.yaml", f->catalog, NULL);
    mux_models_preview_preset(f->models, preset);
    fixture_settle(f);
}

const char *fixture_save(const char *name, const char *text)
{
    g_autofree char *path = suite_path(name);
    CU_ASSERT(g_file_set_contents(path, text, -1, NULL));
    return g_intern_string(path);
}
