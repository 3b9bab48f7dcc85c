#include "map/memory-page.h"

#include "common/heading.h"
#include "common/widgets.h"
#include "dialogs/files.h"
#include "map/hex-map.h"
#include "map/program-dialog.h"
#include "model/memory-model.h"

typedef struct {
    MuxDeviceModel *model;
    MuxMemoryModel *memory;
    MuxHexMap *map;
    GtkWidget *box, *selected, *buttons, *work, *stage, *bar, *outcome;
} MemoryPage;

static MemoryPage *get_page(GtkWidget *box)
{
    return g_object_get_data(G_OBJECT(box), "page");
}

static MuxMapCell get_cell(void *memory, size_t index)
{
    const int value = mux_memory_model_get_cell(memory, index);
    return value < 0 ? (MuxMapCell){ .mark = MUX_MARK_UNKNOWN }
                     : (MuxMapCell){ .value = (uint32_t)value, .mark = MUX_MARK_READ };
}

static void show_selected_cell(const MemoryPage *page)
{
    g_autofree char *text = mux_hex_map_describe_selected(page->map);
    gtk_label_set_label(GTK_LABEL(page->selected), text);
}

static void show_progress(GtkWidget *box)
{
    static const char *const stages[] = { [MUX_STAGE_READING] = "Reading",
                                          [MUX_STAGE_WRITING] = "Writing",
                                          [MUX_STAGE_VERIFYING] = "Reading back" };
    const MemoryPage *page = get_page(box);
    const MuxProgress progress = mux_memory_model_get_progress(page->memory);
    g_autofree char *text = progress.total
                                ? g_strdup_printf("%s: %u of %u bytes", stages[progress.stage],
                                                  progress.done, progress.total)
                                : g_strdup("Starting");
    gtk_label_set_label(GTK_LABEL(page->stage), text);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(page->bar),
                                  progress.total ? (double)progress.done / progress.total : 0);
}

static void show_outcome(const MemoryPage *page)
{
    bool is_failure;
    const char *outcome = mux_memory_model_get_outcome(page->memory, &is_failure);
    if (!outcome || mux_device_model_describe_past_moment(page->model)) {
        outcome = mux_device_model_describe_past_moment(page->model)
                      ? "A memory's contents cannot be shown for an earlier time. The log has the "
                        "bytes that were read and written."
                      : "Not read yet. Press Read to see the contents.";
        is_failure = false;
    }
    const char *remedy = NULL;
    g_autofree char *cause = mux_message_split_cause_and_remedy(outcome, &remedy);
    g_autofree char *text = g_strjoin("\n", cause, remedy, NULL);
    gtk_label_set_label(GTK_LABEL(page->outcome), text);
    mux_widget_set_class(page->outcome, "error", is_failure);
}

static void update_page(GtkWidget *box)
{
    const MemoryPage *page = get_page(box);
    const bool is_busy = mux_memory_model_is_busy(page->memory);
    gtk_widget_set_sensitive(page->buttons, mux_memory_model_can_start(page->memory));
    gtk_widget_set_visible(page->work, is_busy);
    gtk_widget_set_visible(page->outcome, !is_busy);
    mux_hex_map_update(page->map);
    show_selected_cell(page);
    show_progress(box);
    show_outcome(page);
}

static void on_read_clicked(const MemoryPage *page)
{
    mux_hex_map_clear_changes(page->map);
    mux_memory_model_start_reading(page->memory, NULL);
}

static void save_as(const char *path, void *memory)
{
    mux_memory_model_start_reading(memory, path);
}

static void on_save_clicked(const MemoryPage *page)
{
    g_autofree char *name =
        g_strconcat(mux_device_model_get_device(page->model)->name, ".bin", NULL);
    mux_file_chooser_show_save(page->box, "Save the Contents", name, save_as, page->memory);
}

static void program_from_file(const char *path, void *data)
{
    const MemoryPage *page = data;
    mux_hex_map_clear_changes(page->map);
    mux_program_dialog_show(page->box, page->model, path);
}

static void on_program_clicked(MemoryPage *page)
{
    mux_file_chooser_show_open(page->box, program_from_file, page);
}

static void on_go_to_address(const MemoryPage *page, GtkEditable *entry)
{
    const MuxChip *chip = mux_device_model_get_shown_device(page->model)->chip;
    g_autoptr(GError) error = NULL;
    uint32_t offset;
    if (!mux_parse_memory_offset(chip, gtk_editable_get_text(entry), &offset, &error)) {
        mux_device_model_show_input_error(page->model, error);
        return;
    }
    mux_hex_map_select(page->map, offset);
    gtk_widget_grab_focus(GTK_WIDGET(page->map));
}

static void add_button(GtkWidget *box, const char *label, GCallback func, void *data)
{
    GtkWidget *button = gtk_button_new_with_label(label);
    gtk_widget_set_valign(button, GTK_ALIGN_FILL);
    g_signal_connect_swapped(button, "clicked", func, data);
    gtk_box_append(GTK_BOX(box), button);
}

static GtkWidget *new_toolbar(MemoryPage *page)
{
    GtkBox *tools = g_object_new(GTK_TYPE_BOX, "spacing", 8, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(tools), "register-tools");
    GtkWidget *go_to = g_object_new(GTK_TYPE_ENTRY, "name", "search", "placeholder-text",
                                    "Go to offset", "width-chars", 12, "max-width-chars", 12, NULL);
    mux_widget_set_accessible_name(go_to, "Go to offset");
    g_signal_connect_swapped(go_to, "activate", G_CALLBACK(on_go_to_address), page);
    page->selected = mux_label_new(NULL, "register-number");
    g_object_set(page->selected, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    page->buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    add_button(page->buttons, "Read", G_CALLBACK(on_read_clicked), page);
    add_button(page->buttons, "Save to a File…", G_CALLBACK(on_save_clicked), page);
    add_button(page->buttons, "Program from a File…", G_CALLBACK(on_program_clicked), page);
    gtk_box_append(tools, go_to);
    gtk_box_append(tools, page->selected);
    gtk_box_append(tools, page->buttons);
    return GTK_WIDGET(tools);
}

/* Creates the page's footer. The footer shows the running job, or else the result of the last
 * job. */
static GtkWidget *new_footer(MemoryPage *page)
{
    page->stage = mux_label_new(NULL, "numeric");
    gtk_label_set_width_chars(GTK_LABEL(page->stage), 32);
    page->bar =
        g_object_new(GTK_TYPE_PROGRESS_BAR, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    mux_widget_set_accessible_name(page->bar, "Progress");
    page->work = g_object_new(GTK_TYPE_BOX, "spacing", 12, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(GTK_BOX(page->work), page->stage);
    gtk_box_append(GTK_BOX(page->work), page->bar);
    add_button(page->work, "Stop", G_CALLBACK(mux_memory_model_stop), page->memory);
    page->outcome = mux_paragraph_new(NULL, NULL);
    g_object_set(page->outcome, "selectable", TRUE, "hexpand", TRUE, NULL);
    GtkWidget *footer = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(footer, "memory-footer");
    gtk_box_append(GTK_BOX(footer), page->work);
    gtk_box_append(GTK_BOX(footer), page->outcome);
    return footer;
}

GtkWidget *mux_memory_page_new(MuxDeviceModel *model, GMenuModel *device_menu)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    MemoryPage *page = g_new(MemoryPage, 1);
    *page = (MemoryPage){ .model = model,
                          .memory = mux_memory_model_find(model),
                          .box = GTK_WIDGET(box) };
    g_object_set_data_full(G_OBJECT(box), "page", page, g_free);
    const MuxMapSource source = { .name = "Contents",
                                  .n_cells =
                                      mux_device_model_get_shown_device(model)->chip->memory->size,
                                  .digits = 2,
                                  .get_cell = get_cell,
                                  .data = page->memory };
    gtk_widget_add_css_class(GTK_WIDGET(box), "view");
    gtk_box_append(box, mux_heading_new(model, device_menu));
    gtk_box_append(box, new_toolbar(page));
    gtk_box_append(box, mux_hex_map_new(&source, &page->map));
    gtk_box_append(box, new_footer(page));
    g_signal_connect_swapped(page->map, "selected", G_CALLBACK(show_selected_cell), page);
    mux_widget_update_on_signal_while_shown(box, model, "changed", G_CALLBACK(update_page));
    mux_widget_update_on_signal_while_shown(box, page->memory, "changed", G_CALLBACK(update_page));
    mux_widget_update_on_signal_while_shown(box, page->memory, "progress-changed",
                                            G_CALLBACK(show_progress));
    return GTK_WIDGET(box);
}
