#include "log/log-row.h"

#include "common/paint.h"
#include "log/format.h"
#include "log/log-text.h"
#include "log/summary.h"

#define ICON_PX 14
#define MAX_BYTES 48
#define MAX_CHARS 300

struct _MuxLogRow { /* NOLINT(bugprone-reserved-identifier) */
    GtkWidget parent;
    MuxLogLine line;   /* the line that is shown; its `count` is 0 if there is none */
    uint64_t previous; /* the earlier row from which the "Since last" time is measured */
    bool selected, is_dim;
    char *name;
    PangoLayout *cells[MUX_N_COLUMNS];
    int text_px[MUX_N_COLUMNS];
    MuxLogColumns columns;
};

G_DEFINE_FINAL_TYPE(MuxLogRow, mux_log_row, GTK_TYPE_WIDGET)

static void set_shown(MuxLogRow *row, bool shown)
{
    if (shown == gtk_widget_get_child_visible(GTK_WIDGET(row)))
        return;
    gtk_widget_set_child_visible(GTK_WIDGET(row), shown);
    gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_HIDDEN, !shown, -1);
}

/* Sets the text of each cell. Each of `texts` is Pango markup. */
static void set_cells(MuxLogRow *row, char *const texts[MUX_N_COLUMNS])
{
    GString *name = g_string_new(NULL);
    for (MuxLogColumn i = 0; i < MUX_N_COLUMNS; i++) {
        const bool monospace = row->line.count && (i <= MUX_COLUMN_GAP || i == MUX_COLUMN_BYTES);
        g_clear_object(&row->cells[i]);
        row->cells[i] = mux_paint_new_layout(GTK_WIDGET(row), monospace);
        pango_layout_set_markup(row->cells[i], texts[i], -1);
        pango_layout_get_pixel_size(row->cells[i], &row->text_px[i], NULL);
        if (*texts[i] && i != MUX_COLUMN_GAP && i <= MUX_COLUMN_MEANING)
            g_string_append_printf(name, "%s%s", name->len ? "  " : "",
                                   pango_layout_get_text(row->cells[i]));
    }
    g_free(row->name);
    row->name = g_string_free(name, FALSE);
    const char *author = pango_layout_get_text(row->cells[MUX_COLUMN_AUTHOR]);
    const char *result = pango_layout_get_text(row->cells[MUX_COLUMN_RESULT]);
    g_autofree char *description =
        g_strconcat(result, *result && *author ? ", " : "", *author ? "by " : "", author, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, row->name,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description, -1);
    set_shown(row, true);
    gtk_widget_queue_draw(GTK_WIDGET(row));
}

static char *to_markup(const char *text)
{
    g_autofree char *shown = mux_log_shorten(text, MAX_CHARS);
    return g_markup_escape_text(shown, -1);
}

static void format_time_columns(MuxLogRow *row, MuxLog *log, char *texts[MUX_N_COLUMNS])
{
    GString *time = g_string_new(NULL), *gap = g_string_new(NULL);
    const int64_t time_ns = mux_log_peek_without_state(log, row->line.first)->time_ns;
    const MuxEntry *previous = mux_log_peek_without_state(log, row->previous);
    if (!mux_log_has_times(log))
        g_string_append(time, "not known");
    else
        mux_format_time(time_ns, time);
    if (previous && mux_log_has_times(log))
        mux_format_gap(time_ns - previous->time_ns, gap);
    texts[MUX_COLUMN_TIME] = g_string_free(time, FALSE);
    texts[MUX_COLUMN_GAP] = g_string_free(gap, FALSE);
}

static void format_summary_columns(MuxLogRow *row, MuxLog *log, const GArray *rows,
                                   char *texts[MUX_N_COLUMNS])
{
    g_auto(MuxLogSummary) summary = mux_log_summarize(log, rows, !row->line.is_child);
    const MuxEntry *entry = mux_log_peek_without_state(log, summary.main_row);
    const GdkRGBA red = mux_paint_get_color(GTK_WIDGET(row), "error_color");
    const bool is_silent = rows->len == 1 && mux_row_is_unanswered_scan_probe(entry);
    const MuxRowFlags flags = mux_log_get_info(log, summary.main_row).flags;
    const bool is_harmless = is_silent || flags & MUX_ROW_WAITING;
    GString *bytes = g_string_new(NULL);
    if (summary.n_main > 1)
        g_string_append(mux_log_append_count(g_string_append(bytes, "<span alpha='55%'>"),
                                             rows->len, summary.row_noun),
                        "</span>");
    else if (entry->txn)
        mux_log_append_bytes(bytes, entry->txn, MAX_BYTES, is_harmless ? NULL : &red);
    row->is_dim = is_silent || mux_row_only_waited_for_busy_memory(flags) ||
                  (rows->len == 1 && row->line.flags & MUX_ROW_QUIET);
    texts[MUX_COLUMN_DEVICE] = to_markup(summary.device);
    texts[MUX_COLUMN_BYTES] = g_string_free(bytes, FALSE);
    texts[MUX_COLUMN_MEANING] = to_markup(summary.meaning);
    texts[MUX_COLUMN_RESULT] = to_markup(row->line.is_child ? "" : summary.result);
    texts[MUX_COLUMN_AUTHOR] = to_markup(row->line.is_child              ? ""
                                         : entry->kind == MUX_ENTRY_POLL ? "polling"
                                                                         : entry->author);
}

void mux_log_row_show(MuxLogRow *row, MuxLogModel *model, guint position)
{
    g_return_if_fail(MUX_IS_LOG_ROW(row));
    const MuxLogLine line = mux_log_model_get_line(model, position);
    uint64_t previous =
        position ? mux_log_model_get_line(model, position - 1).first : MUX_LOG_NO_ROW;
    previous = previous < line.first ? previous : MUX_LOG_NO_ROW;
    if (line.key == row->line.key && line.first == row->line.first && line.last == row->line.last &&
        line.count == row->line.count && line.is_open == row->line.is_open &&
        previous == row->previous)
        return;
    row->line = line;
    row->previous = previous;

    g_auto(GStrv) texts = g_new0(char *, MUX_N_COLUMNS + 1);
    g_autoptr(GArray) rows = mux_log_model_list_rows(model, position, 1);
    format_time_columns(row, mux_log_model_get_log(model), texts);
    format_summary_columns(row, mux_log_model_get_log(model), rows, texts);
    set_cells(row, texts);
    if (line.count > 1)
        gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_EXPANDED,
                                    line.is_open, -1);
    else
        gtk_accessible_reset_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_EXPANDED);
}

void mux_log_row_show_headings(MuxLogRow *row)
{
    g_return_if_fail(MUX_IS_LOG_ROW(row));
    if (gtk_widget_get_child_visible(GTK_WIDGET(row)))
        return;
    g_auto(GStrv) texts = g_strsplit("Time,Since last,Device,Bytes,Meaning,Result,By", ",", -1);
    set_cells(row, texts);
}

void mux_log_row_hide(MuxLogRow *row)
{
    g_return_if_fail(MUX_IS_LOG_ROW(row));
    row->line.count = 0;
    set_shown(row, false);
}

void mux_log_row_set_selected(MuxLogRow *row, bool selected)
{
    g_return_if_fail(MUX_IS_LOG_ROW(row));
    if (selected == row->selected)
        return;
    row->selected = selected;
    gtk_widget_queue_draw(GTK_WIDGET(row));
    gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_SELECTED, selected, -1);
}

void mux_log_row_widen_columns_to_fit(MuxLogRow *row, MuxLogColumns *columns)
{
    g_return_if_fail(MUX_IS_LOG_ROW(row));
    for (size_t i = 0; i < MUX_N_COLUMNS; i++)
        if (i != MUX_COLUMN_BYTES || row->text_px[MUX_COLUMN_MEANING])
            columns->widths[i] = MAX(columns->widths[i], row->text_px[i]);
}

void mux_log_row_set_columns(MuxLogRow *row, const MuxLogColumns *columns)
{
    g_return_if_fail(MUX_IS_LOG_ROW(row));
    if (memcmp(&row->columns, columns, sizeof *columns) == 0)
        return;
    row->columns = *columns;
    gtk_widget_queue_draw(GTK_WIDGET(row));
}

const char *mux_log_row_get_accessible_name(MuxLogRow *row)
{
    g_return_val_if_fail(MUX_IS_LOG_ROW(row), NULL);
    return row->name;
}

static void draw_icon(GtkWidget *widget, GtkSnapshot *snapshot, const char *name, int x,
                      const GdkRGBA *color)
{
    g_autoptr(GtkIconPaintable) icon = gtk_icon_theme_lookup_icon(
        gtk_icon_theme_get_for_display(gtk_widget_get_display(widget)), name, NULL, ICON_PX,
        gtk_widget_get_scale_factor(widget), GTK_TEXT_DIR_LTR, 0);
    const int y = (gtk_widget_get_height(widget) - ICON_PX) / 2;
    const GdkRGBA colors[] = { *color, *color, *color, *color };
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
    gtk_symbolic_paintable_snapshot_symbolic(GTK_SYMBOLIC_PAINTABLE(icon), snapshot, ICON_PX,
                                             ICON_PX, colors, G_N_ELEMENTS(colors));
    gtk_snapshot_restore(snapshot);
}

/* Returns the name of the icon for a row with these flags, or NULL if it needs none. */
static const char *choose_icon(MuxRowFlags flags)
{
    if (flags & MUX_ROW_PROHIBITED)
        return "action-unavailable-symbolic";
    if (flags & (MUX_ROW_FAILED | MUX_ROW_ALARM))
        return "dialog-warning-symbolic";
    const bool is_marker = flags & MUX_ROW_NOTE && !(flags & MUX_ROW_PIN);
    return is_marker ? "user-bookmarks-symbolic" : NULL;
}

/* Draws the row's background and icons, and returns the color for its text. CSS classes cannot be
 * used for this, because rows are filled during layout, when it is too late to change a style. */
static GdkRGBA draw_background_and_get_text_color(MuxLogRow *row, GtkSnapshot *snapshot)
{
    GtkWidget *widget = GTK_WIDGET(row);
    const MuxLogLine *line = &row->line;
    const int height = gtk_widget_get_height(widget);
    const GdkRGBA dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM);
    GdkRGBA fill = row->selected ? mux_paint_get_color(widget, "accent_bg_color") : dim;
    fill.alpha = row->selected ? 0.25F : 0.04F;
    if (row->selected || line->is_child)
        mux_paint_fill(snapshot, &fill, 0, 0, gtk_widget_get_width(widget), height);
    fill.alpha = 0.25F;
    if (line->is_child)
        mux_paint_fill(snapshot, &fill, 5 + ICON_PX / 2, 0, 1, height);
    if (line->count > 1)
        draw_icon(widget, snapshot, line->is_open ? "pan-down-symbolic" : "pan-end-symbolic", 5,
                  &dim);

    const char *icon = choose_icon(line->flags);
    if (!icon)
        return row->is_dim ? dim : mux_paint_get_text_color(widget, 1);
    const char *color_name = line->flags & MUX_ROW_ERROR   ? "error_color"
                             : line->flags & MUX_ROW_ALARM ? "warning_color"
                                                           : "accent_color";
    const GdkRGBA color = mux_paint_get_color(widget, color_name);
    draw_icon(widget, snapshot, icon, MUX_LOG_GUTTER_PX - ICON_PX - 5, &color);
    return color;
}

static void snapshot_row(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxLogRow *row = MUX_LOG_ROW(widget);
    const GdkRGBA dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM);
    const GdkRGBA ink = row->is_dim || !row->line.count ? dim : mux_paint_get_text_color(widget, 1);
    const GdkRGBA meaning =
        row->line.count ? draw_background_and_get_text_color(row, snapshot) : dim;
    const GdkRGBA *colors[] = { &dim, &dim, &ink, &ink, &meaning, &dim, &dim };
    const int baseline =
        mux_paint_center_baseline(row->cells[MUX_COLUMN_DEVICE], 0, gtk_widget_get_height(widget));
    int x = MUX_LOG_GUTTER_PX;
    for (MuxLogColumn i = 0; i < MUX_N_COLUMNS; i++) {
        const int width = row->columns.widths[i];
        /* If a row has no text in the Meaning column, its bytes are drawn there, even if the Bytes
         * column is hidden. */
        const bool is_long = i == MUX_COLUMN_BYTES && !row->text_px[MUX_COLUMN_MEANING];
        const int room = width + (is_long ? row->columns.widths[MUX_COLUMN_MEANING] : 0);
        if (!room)
            continue;
        const int spare = room - row->text_px[i];
        pango_layout_set_width(row->cells[i], spare < 0 ? room * PANGO_SCALE : -1);
        mux_paint_text(snapshot, row->cells[i], x + (i == MUX_COLUMN_GAP ? MAX(0, spare) : 0),
                       baseline, colors[i]);
        x += width ? width + row->columns.spacing : 0;
    }
}

static void finalize(GObject *object)
{
    MuxLogRow *row = MUX_LOG_ROW(object);
    for (size_t i = 0; i < MUX_N_COLUMNS; i++)
        g_clear_object(&row->cells[i]);
    g_free(row->name);
    G_OBJECT_CLASS(mux_log_row_parent_class)->finalize(object);
}

static void mux_log_row_class_init(MuxLogRowClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = snapshot_row;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "logrow");
}

static void mux_log_row_init(MuxLogRow *row)
{
}

MuxLogRow *mux_log_row_new(bool is_heading)
{
    MuxLogRow *row = g_object_new(
        MUX_TYPE_LOG_ROW, "accessible-role",
        is_heading ? GTK_ACCESSIBLE_ROLE_COLUMN_HEADER : GTK_ACCESSIBLE_ROLE_LIST_ITEM, NULL);
    if (is_heading)
        gtk_widget_add_css_class(GTK_WIDGET(row), "headings");
    mux_log_row_hide(row);
    return row;
}
