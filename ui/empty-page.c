#include "empty-page.h"

#include "common/widgets.h"

static const struct {
    const char *title, *text;
    struct {
        const char *label, *action;
    } buttons[2];
} pages[] = {
    [MUX_EMPTY_BENCH] = { .title = "No Device on the Bench",
                          .text =
                              "Add the chip that is on your board, or scan the bus to see which "
                              "addresses answer.",
                          .buttons = { { .label = "Add a Device", .action = "win.add-chip" },
                                       { .label = "Scan the Bus", .action = "win.scan" } } },
    [MUX_EMPTY_FILE] = { .title = "No Chip Is Named for This Traffic",
                         .text = "The Bus view shows the raw bytes. Say which chip is at an "
                                 "address, to see what the bytes mean.",
                         .buttons = { { .label = "Show the Bus", .action = "win.show-bus" },
                                      { .label = "Add a Device", .action = "win.add-chip" } } },
    [MUX_EMPTY_NO_ADAPTER] = { .title = "No Adapter",
                               .text = "Plug in an FT232H and the window will connect, or try the "
                                       "simulator meanwhile.",
                               .buttons = { { .label = "Use the Simulator",
                                              .action = "win.simulate" },
                                            { .label = "Show the Wiring",
                                              .action = "win.doctor" } } },
};

GtkWidget *mux_empty_page_new(MuxEmptyReason reason)
{
    if (reason == MUX_EMPTY_NONE)
        return NULL;
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "spacing", 12, "halign", GTK_ALIGN_CENTER, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(pages[reason].buttons); i++) {
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", pages[reason].buttons[i].label,
                                         "action-name", pages[reason].buttons[i].action, NULL);
        gtk_widget_add_css_class(button, "pill");
        mux_widget_set_class(button, "suggested-action", i == 0);
        gtk_box_append(box, button);
    }
    return g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", MUX_APP_ID "-symbolic", "title",
                        pages[reason].title, "description", pages[reason].text, "child", box, NULL);
}
