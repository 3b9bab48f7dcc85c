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
    [MUX_SOURCE_UNKNOWN] = { MUX_MARK_UNKNOWN, "Its state is not known" },
    [MUX_SOURCE_POWER_ON] = { MUX_MARK_ASSUMED, "Assumed to be at power-on" },
    [MUX_SOURCE_REMEMBERED] = { MUX_MARK_ASSUMED, "Assumed to hold what was sent earlier" },
    [MUX_SOURCE_SENT] = { MUX_MARK_SENT, "Sent, but not read back" },
    [MUX_SOURCE_READ] = { MUX_MARK_READ, "Read back from the chip" },
};

static void update(MuxHeading *heading)
{
    const MuxDevice *device = mux_device_model_get_shown(heading->model);
    const MuxSource usual = mux_device_model_get_usual_source(heading->model);
    const char *when = mux_device_model_get_when(heading->model);
    g_autofree char *hold = mux_device_describe_hold(device);
    const MuxMemory *memory = device->chip->memory;
    g_autofree char *size =
        memory ? g_strdup_printf("%u bytes, in pages of %u", memory->size, memory->page) : NULL;
    const char *text = hold                      ? NULL
                       : memory                  ? size
                       : device->chip->is_plain  ? "Only what you read or write is known"
                       : !device->chip->n_fields ? "This chip is only read"
                                                 : sources[usual].text;
    const bool is_in_doubt =
        !hold && usual != MUX_SOURCE_READ && mux_device_model_get_write_failed(heading->model);
    mux_mark_icon_set(MUX_MARK_ICON(heading->mark),
                      is_in_doubt ? MUX_MARK_FAILED : sources[usual].mark,
                      is_in_doubt || text == sources[usual].text);
    mux_label_show(GTK_LABEL(heading->source), is_in_doubt ? "The last write failed" : text);
    g_autofree char *past = when ? g_strdup_printf("As it was %s", when) : NULL;
    const char *notice = hold                                           ? hold
                         : mux_device_model_get_problem(heading->model) ? "Not answering"
                         : device->lost_state          ? "No longer holds what was sent"
                         : device->may_have_lost_state ? "May have lost what was sent"
                                                       : NULL;
    mux_label_show(GTK_LABEL(heading->notice), past ? past : notice);
}

static void mux_heading_class_init(MuxHeadingClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "deviceheading");
}

static void mux_heading_init(MuxHeading *heading)
{
    gtk_box_set_spacing(GTK_BOX(heading), 6);
}

/* A label that gives way in a narrow window. */
static GtkWidget *add_label(MuxHeading *heading, const char *text, const char *classes)
{
    GtkWidget *label = mux_label_new(text, classes);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(GTK_BOX(heading), label);
    return label;
}

/* A menu is slow to build, so that waits for the first click. */
static void fill_menu(GtkMenuButton *button, void *menu)
{
    gtk_menu_button_set_menu_model(button, menu);
}

static void add_menu(MuxHeading *heading, GMenuModel *menu)
{
    GtkMenuButton *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic",
                                         "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_menu_button_set_create_popup_func(button, fill_menu, g_object_ref(menu), g_object_unref);
    mux_menu_button_set_name(button, "Device menu");
    gtk_box_append(GTK_BOX(heading), GTK_WIDGET(button));
}

GtkWidget *mux_heading_new(MuxDeviceModel *model, GMenuModel *menu)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    MuxHeading *heading = g_object_new(MUX_TYPE_HEADING, NULL);
    const MuxDevice *device = mux_device_model_get_shown(model);
    const MuxChip *chip = device->chip;
    g_autofree char *path = mux_path_format(&device->path);
    g_autofree char *where =
        device->is_named ? g_strdup_printf("%s at %s", chip->name, path) : g_strdup(path);
    heading->model = model;
    add_label(heading, device->is_named ? device->name : chip->name, "heading");
    add_label(heading, where, "dim-label");
    if (chip->is_users)
        add_label(heading, chip->replaces_shipped ? "yours, not the built-in" : "yours", "badge");
    if (menu)
        add_menu(heading, menu);
    heading->mark = mux_mark_icon_new();
    gtk_box_append(GTK_BOX(heading), heading->mark);
    heading->source = add_label(heading, NULL, "small dim-label");
    heading->notice = add_label(heading, NULL, "badge notice");
    gtk_box_append(GTK_BOX(heading), g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
    mux_widget_follow_while_shown(heading, model, "changed", G_CALLBACK(update));
    return GTK_WIDGET(heading);
}
