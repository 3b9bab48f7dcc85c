#include "common/heading.h"

#include "common/mark.h"
#include "common/widgets.h"

struct _MuxHeading {
    GtkBox parent;
    MuxDeviceModel *model;
    GtkWidget *mark, *source, *notice;
};

G_DEFINE_FINAL_TYPE(MuxHeading, mux_heading, GTK_TYPE_BOX)

static const struct {
    MuxMark mark;
    const char *text;
} sources[] = {
    [MUX_SOURCE_UNKNOWN] = { MUX_MARK_UNKNOWN, "The chip's state is not known" },
    [MUX_SOURCE_POWER_ON] = { MUX_MARK_ASSUMED, "Power-on values assumed" },
    [MUX_SOURCE_REMEMBERED] = { MUX_MARK_ASSUMED, "Assumed to hold what was sent earlier" },
    [MUX_SOURCE_SENT] = { MUX_MARK_SENT, "Sent, but not read back" },
    [MUX_SOURCE_READ] = { MUX_MARK_READ, "Read back from the chip" },
};

/* Returns the subtitle of the page's heading, for a chip that has no ordinary settings, such as a
 * memory. For other chips it returns NULL. */
static char *describe_chip_without_settings(const MuxChip *chip)
{
    if (chip->memory)
        return g_strdup_printf("%u bytes, in pages of %u", chip->memory->size, chip->memory->page);
    if (chip->is_plain)
        return g_strdup("Only the registers that you read or write are known");
    return chip->n_fields ? NULL : g_strdup("This chip can only be read");
}

/* Shows how the device's state is known. For a chip that is off or in reset, it shows that
 * instead. */
static void update_state_source_label(MuxHeading *heading, const MuxDevice *device, bool is_held)
{
    const MuxSource usual = mux_device_model_get_most_common_value_source(heading->model);
    const bool has_failed =
        !is_held && usual != MUX_SOURCE_READ && mux_device_model_get_write_failed(heading->model);
    if (has_failed) {
        mux_mark_icon_set(MUX_MARK_ICON(heading->mark), MUX_MARK_FAILED, true);
        mux_label_set_text_or_hide(GTK_LABEL(heading->source), "The last write failed");
        return;
    }
    g_autofree char *special = is_held ? NULL : describe_chip_without_settings(device->chip);
    const bool shows_source = !is_held && !special;
    mux_mark_icon_set(MUX_MARK_ICON(heading->mark), sources[usual].mark, shows_source);
    mux_label_set_text_or_hide(GTK_LABEL(heading->source),
                               shows_source ? sources[usual].text : special);
}

static const char *find_warning(MuxHeading *heading, const MuxDevice *device)
{
    if (mux_device_model_get_problem(heading->model))
        return "Not answering";
    if (device->lost_state)
        return "No longer holds what was sent";
    return device->may_have_lost_state ? "May have lost what was sent" : NULL;
}

static void update_heading(MuxHeading *heading)
{
    const MuxDevice *device = mux_device_model_get_shown_device(heading->model);
    g_autofree char *hold = mux_device_describe_holding_pin(device);
    update_state_source_label(heading, device, hold != NULL);

    const char *when = mux_device_model_describe_past_moment(heading->model);
    g_autofree char *past = when ? g_strdup_printf("As it was %s", when) : NULL;
    const char *notice = hold ? hold : find_warning(heading, device);
    mux_label_set_text_or_hide(GTK_LABEL(heading->notice), past ? past : notice);
}

static void mux_heading_class_init(MuxHeadingClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "deviceheading");
}

static void mux_heading_init(MuxHeading *heading)
{
    gtk_box_set_spacing(GTK_BOX(heading), 6);
}

/* Adds a label that shrinks in a narrow window. */
static GtkWidget *add_label(MuxHeading *heading, const char *text, const char *classes)
{
    GtkWidget *label = mux_label_new(text, classes);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(GTK_BOX(heading), label);
    return label;
}

/* Fills the button's menu. Building a menu is slow, so this runs only at the first click. */
static void fill_menu(GtkMenuButton *button, void *menu)
{
    gtk_menu_button_set_menu_model(button, menu);
}

static void add_menu(MuxHeading *heading, GMenuModel *menu)
{
    GtkMenuButton *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic",
                                         "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_menu_button_set_create_popup_func(button, fill_menu, g_object_ref(menu), g_object_unref);
    mux_menu_button_set_accessible_name(button, "Device menu");
    gtk_box_append(GTK_BOX(heading), GTK_WIDGET(button));
}

GtkWidget *mux_heading_new(MuxDeviceModel *model, GMenuModel *menu)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    MuxHeading *heading = g_object_new(MUX_TYPE_HEADING, NULL);
    const MuxDevice *device = mux_device_model_get_shown_device(model);
    const MuxChip *chip = device->chip;
    g_autofree char *path = mux_path_format(&device->path);
    g_autofree char *where =
        device->is_named ? g_strdup_printf("%s at %s", chip->name, path) : g_strdup(path);
    heading->model = model;
    add_label(heading, device->is_named ? device->name : chip->name, "heading");
    add_label(heading, where, "dim-label");
    if (chip->is_users)
        add_label(heading,
                  chip->replaces_shipped ? "your description, not the built-in one" : "yours",
                  "badge");
    if (menu)
        add_menu(heading, menu);
    heading->mark = mux_mark_icon_new();
    gtk_box_append(GTK_BOX(heading), heading->mark);
    heading->source = add_label(heading, NULL, "small dim-label");
    heading->notice = add_label(heading, NULL, "badge notice");
    gtk_box_append(GTK_BOX(heading), g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
    mux_widget_update_on_signal_while_shown(heading, model, "changed", G_CALLBACK(update_heading));
    return GTK_WIDGET(heading);
}
