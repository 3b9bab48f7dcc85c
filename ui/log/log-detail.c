#include "log/log-detail.h"

#include "log/format.h"
#include "log/log-bits.h"
#include "log/log-paint.h"
#include "log/log-wave.h"

struct _MuxLogDetail { /* NOLINT(bugprone-reserved-identifier) */
    AdwBin parent;
    GtkLabel *title, *meaning;
    GtkAdjustment *bits_scroll, *wire_scroll;
    GtkWidget *caption, *bits_pane;
    MuxLogBits *bits;
    MuxLogWave *wave;
};

G_DEFINE_FINAL_TYPE(MuxLogDetail, mux_log_detail, ADW_TYPE_BIN)

static void mux_log_detail_class_init(MuxLogDetailClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    g_type_ensure(MUX_TYPE_LOG_BITS);
    g_type_ensure(MUX_TYPE_LOG_WAVE);
    gtk_widget_class_set_css_name(widget_class, "logdetail");
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/muxbench/Muxbench/log/log-detail.ui");
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, title);
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, meaning);
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, caption);
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, bits_scroll);
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, wire_scroll);
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, bits);
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, bits_pane);
    gtk_widget_class_bind_template_child(widget_class, MuxLogDetail, wave);
}

static void mux_log_detail_init(MuxLogDetail *detail)
{
    gtk_widget_init_template(GTK_WIDGET(detail));
}

static char *make_title(const MuxEntry *entry)
{
    static const char *const origins[] = {
        [MUX_ENTRY_COMMAND] = "Command",
        [MUX_ENTRY_POLL] = "Status poll",
        [MUX_ENTRY_RAW] = "Raw transaction",
        [MUX_ENTRY_SCAN] = "Scan",
        [MUX_ENTRY_HEARD] = "Heard on the bus",
        [MUX_ENTRY_MARKER] = "Marker",
        [MUX_ENTRY_GAP] = "Gap",
    };
    GString *title = g_string_new(origins[entry->kind]);
    if (entry->chip)
        g_string_append_printf(title, " · %s at 0x%02x", entry->chip->name, entry->address);
    return g_string_free(title, FALSE);
}

void mux_log_detail_show(MuxLogDetail *detail, const MuxEntry *entry)
{
    const MuxTxn *txn = entry ? entry->txn : NULL;
    g_autofree char *title = entry ? make_title(entry) : NULL;
    g_autoptr(GString) meaning = g_string_new(NULL);
    if (entry)
        mux_format_meaning(entry, meaning);
    mux_paint_shorten(meaning, MUX_PAINT_MAX_CHARS);
    gtk_label_set_text(detail->title, title);
    gtk_label_set_text(detail->meaning, meaning->str);
    gtk_widget_set_visible(GTK_WIDGET(detail->meaning), meaning->len > 0);
    gtk_widget_set_child_visible(detail->caption, txn != NULL);
    gtk_widget_set_visible(GTK_WIDGET(detail->wave), txn != NULL);
    gtk_widget_set_visible(detail->bits_pane, txn != NULL);
    mux_log_bits_show(detail->bits, entry);
    mux_log_wave_show(detail->wave, txn);
    gtk_adjustment_set_value(detail->bits_scroll, 0);
    gtk_adjustment_set_value(detail->wire_scroll, 0);
}
