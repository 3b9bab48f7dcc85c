#include "log/log-row.h"

#include "log/format.h"
#include "log/log-paint.h"

#define ICON_PX 14
#define GUTTER_PX 26
#define SELECTION_BAR_PX 3
#define GAP_CHARS 8
#define SPACING_CHARS 2
/* In a narrow list the chip's name gives way to the meaning, and then the gap does. */
#define CHIP_FROM_CHARS 118
#define GAP_FROM_CHARS 90
#define LEAST_MEANING_CHARS 6
/* A longer transaction pushes only its own meaning aside. */
#define ALIGNED_BYTES_CHARS 42
/* More than the widest screen shows. */
#define MAX_CHARS 400

typedef enum {
    TONE_PLAIN,
    TONE_QUIET,
    TONE_MARKER,
    TONE_DROPPED,
    TONE_FAILED,
    TONE_PROHIBITED
} Tone;

/* Not CSS classes: a row is filled during an allocation, when a new style would come too late. */
static const struct {
    const char *icon, *colour, *background;
} tones[] = {
    [TONE_MARKER] = { "user-bookmarks-symbolic", "accent_color" },
    [TONE_DROPPED] = { "document-open-recent-symbolic", "warning_color", "warning_bg_color" },
    [TONE_FAILED] = { "dialog-warning-symbolic", "error_color", "error_bg_color" },
    [TONE_PROHIBITED] = { "action-unavailable-symbolic", "error_color", "error_bg_color" },
};

/* A stretch of the bytes that is not drawn plainly. */
typedef struct {
    guint start, end;
    bool refused; /* or else it is dimmed */
} Span;

struct _MuxLogRow { /* NOLINT(bugprone-reserved-identifier) */
    GtkWidget parent;
    uint64_t number, previous;
    Tone tone;
    bool selected;
    GString *time, *gap, *bytes, *chip, *meaning;
    GArray *spans;
    MuxLogColumns columns;
    int gap_x, bytes_x, meaning_x; /* as last drawn */
};

G_DEFINE_FINAL_TYPE(MuxLogRow, mux_log_row, GTK_TYPE_WIDGET)

static void add_span(MuxLogRow *row, size_t length, bool refused)
{
    const Span span = { (guint)(row->bytes->len - length), (guint)row->bytes->len, refused };
    g_array_append_val(row->spans, span);
}

static void add_ack(MuxLogRow *row, MuxAck ack, bool no_is_refusal)
{
    const bool refused = ack == MUX_ACK_NO && no_is_refusal;
    g_string_append_printf(row->bytes, " %s", refused ? "NACK" : mux_paint_name_ack(ack));
    add_span(row, refused ? 4 : 1, refused);
}

static void add_message(MuxLogRow *row, const MuxMessage *message, bool same_address)
{
    if (!message->headless) {
        if (!same_address)
            g_string_append_printf(row->bytes, "0x%02x ", message->address);
        g_string_append_printf(row->bytes, "%02xh", message->address << 1 | message->read);
        add_span(row, 3, false);
        g_string_append(row->bytes, message->read ? " R" : " W");
        add_ack(row, message->address_ack, row->tone >= TONE_FAILED);
    }
    for (size_t i = 0; i < message->length && row->bytes->len < MAX_CHARS; i++) {
        g_string_append_printf(row->bytes, " %02x", message->data[i]);
        add_ack(row, message->acks[i], !message->read);
    }
    if (message->headless || message->cut_bits)
        g_string_append_printf(row->bytes, "%s?%u", message->headless ? "" : " ",
                               message->cut_bits);
}

static void append_meaning(const MuxEntry *entry, GString *out)
{
    if (!entry->txn)
        g_string_append(out, entry->kind == MUX_ENTRY_GAP ? "Gap" : "Marker");
    if (!entry->txn && entry->note && *entry->note)
        g_string_append(out, ": ");
    mux_format_meaning(entry, out);
}

char *mux_log_row_describe(const MuxEntry *entry)
{
    GString *text = g_string_new(NULL);
    mux_format_time(entry->time_ns, text);
    if (entry->txn)
        mux_format_bytes(entry->txn, g_string_append(text, "  "));
    mux_paint_shorten(text, MAX_CHARS);
    if (entry->chip)
        g_string_append_printf(text, "  %s", entry->chip->name);
    append_meaning(entry, g_string_append(text, "  "));
    mux_paint_shorten(text, MUX_PAINT_MAX_CHARS);
    return g_strchomp(g_string_free(text, FALSE));
}

static Tone choose_tone(const MuxEntry *entry, MuxRowFlags flags)
{
    if (flags & MUX_ROW_PROHIBITED)
        return TONE_PROHIBITED;
    if (flags & MUX_ROW_FAILED)
        return TONE_FAILED;
    if (!entry->txn)
        return TONE_MARKER;
    /* What is left of the refusals is a scan's silence. */
    return flags & MUX_ROW_QUIET || entry->txn->outcome == MUX_OUTCOME_NACK ? TONE_QUIET
                                                                            : TONE_PLAIN;
}

static void set_shown(MuxLogRow *row, bool shown)
{
    if (shown == gtk_widget_get_child_visible(GTK_WIDGET(row)))
        return;
    gtk_widget_set_child_visible(GTK_WIDGET(row), shown);
    gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_HIDDEN, !shown, -1);
}

static void clear(MuxLogRow *row)
{
    GString *const texts[] = { row->time, row->gap, row->bytes, row->chip, row->meaning };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_string_truncate(texts[i], 0);
    g_array_set_size(row->spans, 0);
    row->number = MUX_LOG_NO_ROW;
}

static void present(MuxLogRow *row, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    set_shown(row, true);
    gtk_widget_queue_draw(GTK_WIDGET(row));
}

void mux_log_row_hide(MuxLogRow *row)
{
    clear(row);
    set_shown(row, false);
}

void mux_log_row_show_dropped(MuxLogRow *row, uint64_t count)
{
    clear(row);
    row->tone = TONE_DROPPED;
    mux_paint_append_count(g_string_append(row->meaning, "The log is full: its oldest "), count);
    g_string_append(row->meaning, " rows have left. Record to a file to keep them all.");
    present(row, row->meaning->str);
}

void mux_log_row_show(MuxLogRow *row, MuxLog *log, uint64_t number, uint64_t previous)
{
    if (number == row->number && previous == row->previous)
        return;
    const MuxEntry *entry = mux_log_peek_wire(log, previous);
    const bool has_previous = entry != NULL;
    const int64_t previous_ns = entry ? entry->time_ns : 0;
    const MuxRowFlags flags = mux_log_get_flags(log, number);
    entry = mux_log_peek(log, number);
    if (!entry)
        return;
    clear(row);
    row->number = number;
    row->previous = previous;
    row->tone = choose_tone(entry, flags);

    mux_format_time(entry->time_ns, row->time);
    if (has_previous)
        mux_format_gap(entry->time_ns - previous_ns, row->gap);
    for (size_t i = 0; entry->txn && i < entry->txn->n_messages && row->bytes->len < MAX_CHARS;
         i++) {
        const MuxMessage *message = &entry->txn->messages[i];
        g_string_append(row->bytes, i ? "  " : "");
        add_message(row, message,
                    i && !message[-1].headless && message[-1].address == message->address);
    }
    g_string_assign(row->chip, entry->chip ? entry->chip->name : "");
    append_meaning(entry, row->meaning);
    mux_paint_shorten(row->meaning, MAX_CHARS);

    g_autofree char *name = mux_log_row_describe(entry);
    present(row, name);
}

void mux_log_row_set_selected(MuxLogRow *row, bool selected)
{
    if (selected == row->selected)
        return;
    row->selected = selected;
    gtk_widget_queue_draw(GTK_WIDGET(row));
    gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_SELECTED, selected, -1);
}

void mux_log_row_widen(MuxLogRow *row, MuxLogColumns *columns)
{
    columns->time = MAX(columns->time, (int)row->time->len);
    if (row->bytes->len <= ALIGNED_BYTES_CHARS)
        columns->bytes = MAX(columns->bytes, (int)row->bytes->len);
    /* Capitals are wider than the monospaced characters. */
    columns->chip = MAX(columns->chip, row->chip->len ? MIN((int)row->chip->len, 16) + 1 : 0);
}

void mux_log_row_set_columns(MuxLogRow *row, const MuxLogColumns *columns)
{
    if (memcmp(&row->columns, columns, sizeof *columns) == 0)
        return;
    row->columns = *columns;
    gtk_widget_queue_draw(GTK_WIDGET(row));
}

static void insert(PangoAttrList *list, PangoAttribute *attribute, const Span *span)
{
    attribute->start_index = span->start;
    attribute->end_index = span->end;
    pango_attr_list_insert(list, attribute);
}

static PangoAttrList *style_bytes(MuxLogRow *row)
{
    const GdkRGBA red = mux_paint_get_colour(GTK_WIDGET(row), "error_color");
    PangoAttrList *list = pango_attr_list_new();
    for (guint i = 0; i < row->spans->len; i++) {
        const Span *span = &g_array_index(row->spans, Span, i);
        if (!span->refused) {
            insert(list, pango_attr_foreground_alpha_new((guint16)(MUX_PAINT_DIM * 0xffff)), span);
            continue;
        }
        insert(list, pango_attr_weight_new(PANGO_WEIGHT_BOLD), span);
        insert(list,
               pango_attr_foreground_new((guint16)(red.red * 0xffff), (guint16)(red.green * 0xffff),
                                         (guint16)(red.blue * 0xffff)),
               span);
    }
    return list;
}

typedef struct {
    GtkSnapshot *snapshot;
    PangoLayout *layout;
    int x, baseline, spacing;
} Pen;

static void draw_cell(Pen *pen, const GString *text, int width, const GdkRGBA *colour)
{
    if (width <= 0)
        return;
    pango_layout_set_text(pen->layout, text->str, (int)text->len);
    pango_layout_set_width(pen->layout, (width + 1) * PANGO_SCALE);
    mux_paint_text(pen->snapshot, pen->layout, pen->x, pen->baseline, colour);
    pen->x += width + pen->spacing;
}

static void draw_icon(GtkWidget *widget, GtkSnapshot *snapshot, const char *name,
                      const GdkRGBA *colour)
{
    g_autoptr(GtkIconPaintable) icon = gtk_icon_theme_lookup_icon(
        gtk_icon_theme_get_for_display(gtk_widget_get_display(widget)), name, NULL, ICON_PX,
        gtk_widget_get_scale_factor(widget), GTK_TEXT_DIR_LTR, 0);
    const int x = (GUTTER_PX - ICON_PX) / 2, y = (gtk_widget_get_height(widget) - ICON_PX) / 2;
    const GdkRGBA colours[] = { *colour, *colour, *colour, *colour };
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
    gtk_symbolic_paintable_snapshot_symbolic(GTK_SYMBOLIC_PAINTABLE(icon), snapshot, ICON_PX,
                                             ICON_PX, colours, G_N_ELEMENTS(colours));
    gtk_snapshot_restore(snapshot);
}

static void draw_background(MuxLogRow *row, GtkSnapshot *snapshot)
{
    GtkWidget *widget = GTK_WIDGET(row);
    const char *name = row->selected ? "accent_bg_color" : tones[row->tone].background;
    if (!name)
        return;
    GdkRGBA colour = mux_paint_get_colour(widget, name);
    const int height = gtk_widget_get_height(widget);
    if (row->selected)
        mux_paint_fill(snapshot, &colour, 0, 0, SELECTION_BAR_PX, height);
    colour.alpha = row->selected ? 0.25F : 0.1F;
    mux_paint_fill(snapshot, &colour, 0, 0, gtk_widget_get_width(widget), height);
}

static void snapshot_row(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxLogRow *row = MUX_LOG_ROW(widget);
    const MuxLogColumns *columns = &row->columns;
    const int unit = columns->char_px, width = gtk_widget_get_width(widget) - unit;
    const GdkRGBA dim = mux_paint_get_ink(widget, MUX_PAINT_DIM);
    const GdkRGBA ink = mux_paint_get_ink(widget, 1);
    const char *named = tones[row->tone].colour;
    const GdkRGBA toned = named                     ? mux_paint_get_colour(widget, named)
                          : row->tone == TONE_QUIET ? dim
                                                    : ink;
    draw_background(row, snapshot);
    if (tones[row->tone].icon)
        draw_icon(widget, snapshot, tones[row->tone].icon, &toned);

    g_autoptr(PangoLayout) mono = mux_paint_new_layout(widget, true);
    g_autoptr(PangoLayout) plain = mux_paint_new_layout(widget, false);
    Pen pen = { snapshot, mono, GUTTER_PX,
                mux_paint_centre_baseline(plain, 0, gtk_widget_get_height(widget)),
                SPACING_CHARS * unit };
    pango_layout_set_alignment(mono, PANGO_ALIGN_RIGHT);
    if (row->time->len)
        draw_cell(&pen, row->time, columns->time * unit, &dim);
    row->gap_x = pen.x;
    if (row->time->len && width >= GAP_FROM_CHARS * unit)
        draw_cell(&pen, row->gap, GAP_CHARS * unit, &dim);
    row->bytes_x = pen.x;
    if (row->bytes->len) {
        const int chip = width >= CHIP_FROM_CHARS * unit ? columns->chip * unit : 0;
        const int room = width - pen.x - chip - (LEAST_MEANING_CHARS + SPACING_CHARS) * unit;
        g_autoptr(PangoAttrList) attributes = style_bytes(row);
        pango_layout_set_attributes(mono, attributes);
        pango_layout_set_alignment(mono, PANGO_ALIGN_LEFT);
        draw_cell(&pen, row->bytes, MIN(MAX(columns->bytes, (int)row->bytes->len) * unit, room),
                  &ink);
        pen.layout = plain;
        draw_cell(&pen, row->chip, chip, &dim);
    }
    row->meaning_x = pen.x;
    pen.layout = plain;
    draw_cell(&pen, row->meaning, width - pen.x, &toned);
}

/* There is no room for headings, so each column explains itself. */
static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard,
                              GtkTooltip *tooltip)
{
    MuxLogRow *row = MUX_LOG_ROW(widget);
    g_autofree char *bytes =
        g_strconcat(row->bytes->str, row->bytes->len >= MAX_CHARS ? "…" : "",
                    "\n\nThe address in its 7-bit and 8-bit forms, Write or Read, then the data."
                    "\nA: acknowledged. NACK: refused. -: the bus cannot tell."
                    "\nN: the end of a read, or no answer to a scan.",
                    NULL);
    const char *text = x >= row->meaning_x ? row->meaning->str
                       : x >= row->bytes_x ? bytes
                       : x >= row->gap_x   ? "Time since the row shown above"
                                           : "";
    gtk_tooltip_set_text(tooltip, text);
    return *text != '\0';
}

static void finalize(GObject *object)
{
    MuxLogRow *row = MUX_LOG_ROW(object);
    GString *const texts[] = { row->time, row->gap, row->bytes, row->chip, row->meaning };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_string_free(texts[i], TRUE);
    g_array_unref(row->spans);
    G_OBJECT_CLASS(mux_log_row_parent_class)->finalize(object);
}

static void mux_log_row_class_init(MuxLogRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = finalize;
    widget_class->snapshot = snapshot_row;
    widget_class->query_tooltip = query_tooltip;
    gtk_widget_class_set_css_name(widget_class, "logrow");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST_ITEM);
}

static void mux_log_row_init(MuxLogRow *row)
{
    GString **const texts[] = { &row->time, &row->gap, &row->bytes, &row->chip, &row->meaning };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = g_string_new(NULL);
    row->spans = g_array_new(FALSE, FALSE, sizeof(Span));
    mux_log_row_hide(row);
    gtk_widget_set_has_tooltip(GTK_WIDGET(row), TRUE);
}

GtkWidget *mux_log_row_new(void)
{
    return g_object_new(MUX_TYPE_LOG_ROW, NULL);
}
