#include "dialogs/headline.h"

#include "common/widgets.h"

struct _MuxHeadline {
    GtkBox parent;
    GtkWidget *icon, *title, *details;
};

G_DEFINE_FINAL_TYPE(MuxHeadline, mux_headline, GTK_TYPE_BOX)

static void mux_headline_class_init(MuxHeadlineClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_headline_init(MuxHeadline *headline)
{
    headline->icon = g_object_new(GTK_TYPE_IMAGE, "pixel-size", 32, NULL);
    headline->title = mux_label_new(NULL, "title-3");
    headline->details = mux_paragraph_new(NULL, NULL);
    g_object_set(headline->details, "selectable", TRUE, "focusable", FALSE, NULL);
    GtkBox *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                 2, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(texts, headline->title);
    gtk_box_append(texts, headline->details);
    gtk_box_append(GTK_BOX(headline), headline->icon);
    gtk_box_append(GTK_BOX(headline), GTK_WIDGET(texts));
    gtk_widget_add_css_class(GTK_WIDGET(headline), "headline");
    mux_widget_set_accessible_name(GTK_WIDGET(headline), "Result");
}

MuxHeadline *mux_headline_new(void)
{
    return g_object_new(MUX_TYPE_HEADLINE, "spacing", 14, NULL);
}

void mux_headline_set(MuxHeadline *headline, MuxHeadlineKind kind, const char *title,
                      const char *details)
{
    static const struct {
        const char *icon, *style;
    } looks[] = {
        [MUX_HEADLINE_NONE] = { .icon = "content-loading-symbolic", .style = "open" },
        [MUX_HEADLINE_GOOD] = { .icon = "object-select-symbolic", .style = "good" },
        [MUX_HEADLINE_WARNING] = { .icon = "dialog-warning-symbolic", .style = "doubtful" },
        [MUX_HEADLINE_BAD] = { .icon = "dialog-error-symbolic", .style = "bad" },
    };
    g_return_if_fail(MUX_IS_HEADLINE(headline) && title);
    for (size_t i = 0; i < G_N_ELEMENTS(looks); i++)
        mux_widget_set_class(GTK_WIDGET(headline), looks[i].style, i == kind);
    gtk_image_set_from_icon_name(GTK_IMAGE(headline->icon), looks[kind].icon);
    gtk_label_set_text(GTK_LABEL(headline->title), title);
    mux_label_set_text_or_hide(GTK_LABEL(headline->details), details);
}
