#include "dialogs/shortcuts.h"

/* The table of shortcuts. A row with no keys is a group heading. A row with no action only appears
 * in the help window; a widget handles those keys itself. */
static const struct {
    const char *title, *keys, *action, *target;
} shortcuts[] = {
    { "Views" },
    { "Routes", "<Alt>1", "win.show-routes" },
    { "Registers", "<Alt>2", "win.show-registers" },
    { "Bus", "<Alt>3", "win.show-bus" },
    { "Next device", "<Control>Page_Down", "win.next-chip" },
    { "Previous device", "<Control>Page_Up", "win.previous-chip" },
    { "Search the registers or the log", "<Control>f", "win.find" },
    { "Routes" },
    { "Go to the matrix", "<Control>1", "win.focus-matrix" },
    { "Go to the bytes", "<Control>2", "win.focus-bytes" },
    { "Move among crosspoints", "Left Right Up Down" },
    { "Ends of a row", "Home End" },
    { "Make the route, or flip the bit", "space" },
    { "Make the route, and also turn its output on", "<Shift>space" },
    { "Changes" },
    { "Undo", "<Control>z", "win.undo" },
    { "Redo", "<Control><Shift>z", "win.redo" },
    { "Live or staged", "<Control>g", "win.toggle-staging" },
    { "Apply staged edits", "<Control>Return", "win.apply" },
    { "Close a preview or a message, or unselect a row", "Escape", "win.back" },
    { "General" },
    { "Open a board, preset, recording or script", "<Control>o", "win.open" },
    { "Save a preset", "<Control>s", "win.save" },
    { "Sidebar", "F9", "win.sidebar" },
    { "Right pane", "<Shift>F9", "win.status-pane" },
    { "Keyboard shortcuts", "<Control>question", "win.shortcuts" },
    { "Quit", "<Control>q", "window.close" },
    { "Bench" },
    { "Add a device", "<Control>n", "win.add-chip" },
    { "Scan the bus", "<Control>b", "win.scan" },
    { "Check the wiring", "<Control>d", "win.doctor" },
    { "Read once", "F5", "win.read" },
    { "Acknowledge the alarms", "<Control>k", "win.acknowledge" },
    { "Pause polling", "<Control>p", "win.pause-polls" },
    { "Type a raw transaction", "<Control>t", "win.focus-raw" },
    { "Log" },
    { "Go to the rows", "<Control>3", "win.focus-log" },
    { "Add a marker", "<Control>m", "win.mark" },
    { "Record", "<Control>r", "win.record" },
    { "Listen", "<Control>l", "win.listen" },
    { "Export as CSV", "<Control>e", "win.export-log", "csv" },
    { "Copy the row", "<Control>c" },
};

/* Installs the shortcuts. Most run only if the focused widget has not handled the key, so Ctrl+Z in
 * a text entry undoes typing and does not write to a chip. The paging keys run first, because any
 * scrolled pane would otherwise take them. */
void mux_shortcuts_install(GtkWindow *window)
{
    GtkEventController *last = gtk_shortcut_controller_new();
    GtkEventController *first = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(first, GTK_PHASE_CAPTURE);
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        if (!shortcuts[i].action)
            continue;
        GtkShortcut *shortcut =
            gtk_shortcut_new(gtk_shortcut_trigger_parse_string(shortcuts[i].keys),
                             gtk_named_action_new(shortcuts[i].action));
        if (shortcuts[i].target)
            gtk_shortcut_set_arguments(shortcut, g_variant_new_string(shortcuts[i].target));
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(strstr(shortcuts[i].keys, "Page_") ? first : last), shortcut);
    }
    gtk_widget_add_controller(GTK_WIDGET(window), first);
    gtk_widget_add_controller(GTK_WIDGET(window), last);
}

/* Builds the window from XML, because GtkShortcutsWindow can be filled only by a GtkBuilder. */
void mux_shortcuts_show(GtkWindow *parent)
{
    g_autoptr(GString) xml = g_string_new(
        "<interface><object class='GtkShortcutsWindow' id='window'><child>"
        "<object class='GtkShortcutsSection'><property name='max-height'>15</property>");
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        g_autofree char *part =
            shortcuts[i].keys ? g_markup_printf_escaped(
                                    "<child><object class='GtkShortcutsShortcut'>"
                                    "<property name='title'>%s</property>"
                                    "<property name='accelerator'>%s</property></object></child>",
                                    shortcuts[i].title, shortcuts[i].keys)
                              : g_markup_printf_escaped("<child><object class='GtkShortcutsGroup'>"
                                                        "<property name='title'>%s</property>",
                                                        shortcuts[i].title);
        g_string_append(xml, part);
        if (i + 1 == G_N_ELEMENTS(shortcuts) || !shortcuts[i + 1].keys)
            g_string_append(xml, "</object></child>");
    }
    g_string_append(xml, "</object></child></object></interface>");
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "window"));
    g_object_set(window, "transient-for", parent, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
    gtk_window_present(window);
}
