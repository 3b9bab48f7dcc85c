/* The hex map is one widget that draws all its cells. It gets the values from its owner. It
 * remembers each cell's value from the last update, only to detect changes. */
#include "map/hex-map.h"

#include "common/interaction.h"
#include "common/mark.h"
#include "common/paint.h"
#include "common/widgets.h"
#include "model/properties.h"

#define COLUMNS 16
#define MARGIN 14
#define MARK_SIZE 8
#define LIGHT_US (1500 * G_TIME_SPAN_MILLISECOND)
#define MAX_LAYOUTS 2048

typedef struct {
    int64_t changed_us; /* when the cell last changed; 0 if it has not changed */
    uint32_t value;
    bool is_known;
} CellHistory;

/* The sizes of the hex map, in pixels. `left` is the x position of the first cell, and changes with
 * horizontal scrolling. */
typedef struct {
    int character, cell, row, left, scrolled;
} MapSizes;

struct _MuxHexMap {
    MuxScrollable parent;
    MuxMapSource source;
    CellHistory *history;
    /* the PangoLayout for each text; they are cached, because laying out text takes most of a
     * frame's time */
    GHashTable *layouts;
    MapSizes sizes;
    size_t selected;
    GString *typed;
    guint light_source;
};

G_DEFINE_FINAL_TYPE(MuxHexMap, mux_hex_map, MUX_TYPE_SCROLLABLE)

static MuxMapCell get_cell(const MuxHexMap *map, size_t index)
{
    return map->source.get_cell(map->source.data, index);
}

static int count_rows(const MuxHexMap *map)
{
    return (int)((map->source.n_cells + COLUMNS - 1) / COLUMNS);
}

static int count_number_digits(const MuxHexMap *map)
{
    return map->source.n_cells > 0x10000 ? 5 : map->source.n_cells > 0x100 ? 4 : 2;
}

static bool has_text_column(const MuxHexMap *map)
{
    return map->source.digits == 2;
}

/* Returns a Pango layout for `text`. The map owns it, and it is valid until the next call. */
static PangoLayout *get_layout(MuxHexMap *map, const char *text)
{
    PangoLayout *layout = g_hash_table_lookup(map->layouts, text);
    if (layout)
        return layout;
    if (g_hash_table_size(map->layouts) >= MAX_LAYOUTS)
        g_hash_table_remove_all(map->layouts);
    layout = mux_paint_new_layout(GTK_WIDGET(map), true);
    pango_layout_set_text(layout, text, -1);
    g_hash_table_insert(map->layouts, g_strdup(text), layout);
    return layout;
}

/* Layout */

static int get_cell_x(const MuxHexMap *map, int column)
{
    const int middle_gap = column >= COLUMNS / 2 ? map->sizes.character : 0;
    return map->sizes.left + column * map->sizes.cell + middle_gap;
}

static int get_text_x(const MuxHexMap *map, int column)
{
    return get_cell_x(map, COLUMNS) + (column + 1) * map->sizes.character;
}

/* Returns the y position of a row. The column titles are above the first row, and are as high as
 * one row. */
static int get_row_y(const MuxHexMap *map, int row)
{
    return (row + 1) * map->sizes.row - map->sizes.scrolled;
}

/* Chooses the size of the cells. They are made wider if there is room. If fewer than 16 rows would
 * be in view, the rows are made less tall. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxHexMap *map = MUX_HEX_MAP(widget);
    MuxScrollable *scrollable = MUX_SCROLLABLE(widget);
    MapSizes *sizes = &map->sizes;
    int line;
    pango_layout_get_pixel_size(get_layout(map, "0"), &sizes->character, &line);
    const int numbers = MARGIN + (count_number_digits(map) + 3) * sizes->character;
    const int beside =
        numbers + (has_text_column(map) ? COLUMNS + 2 : 1) * sizes->character + MARGIN;
    const int digits = map->source.digits * sizes->character;
    sizes->cell = CLAMP((width - beside) / COLUMNS, digits + MARK_SIZE, digits + 3 * MARK_SIZE);
    sizes->row = CLAMP(height / (COLUMNS + 1), line - 1, line + MARK_SIZE);
    sizes->left = numbers - mux_scrollable_configure(scrollable, GTK_ORIENTATION_HORIZONTAL,
                                                     beside + COLUMNS * sizes->cell, width);
    sizes->scrolled = mux_scrollable_configure(scrollable, GTK_ORIENTATION_VERTICAL,
                                               (count_rows(map) + 1) * sizes->row, height);
    gtk_widget_queue_draw(widget);
}

/* Drawing */

typedef struct {
    MuxHexMap *map;
    GtkSnapshot *snapshot;
    GdkRGBA ink, dim, faint, accent, error, light;
    int64_t now_us;
} MapPen;

static void draw_text(const MapPen *pen, const char *text, int x, int y, const GdkRGBA *color)
{
    PangoLayout *layout = get_layout(pen->map, text);
    mux_paint_text(pen->snapshot, layout, x,
                   mux_paint_center_baseline(layout, y, y + pen->map->sizes.row), color);
}

static void draw_in_cell(const MapPen *pen, const char *text, int column, int y,
                         const GdkRGBA *color)
{
    const MapSizes *sizes = &pen->map->sizes;
    const int width = (int)g_utf8_strlen(text, -1) * sizes->character;
    draw_text(pen, text, get_cell_x(pen->map, column) + (sizes->cell - width) / 2, y, color);
}

/* Fills the background of one hex cell, and of its character in the text column. */
static void shade_cell(const MapPen *pen, int column, int y, GdkRGBA color, float opacity)
{
    const MapSizes *sizes = &pen->map->sizes;
    color.alpha *= opacity;
    mux_paint_fill(pen->snapshot, &color, get_cell_x(pen->map, column) + 1, y + 1, sizes->cell - 2,
                   sizes->row - 2);
    if (has_text_column(pen->map))
        mux_paint_fill(pen->snapshot, &color, get_text_x(pen->map, column), y + 1, sizes->character,
                       sizes->row - 2);
}

static void draw_selection(const MapPen *pen, int column, int y)
{
    const MapSizes *sizes = &pen->map->sizes;
    const bool has_focus = gtk_widget_has_focus(GTK_WIDGET(pen->map));
    const GdkRGBA color = has_focus ? pen->accent : pen->faint;
    GskRoundedRect frame;
    gsk_rounded_rect_init_from_rect(&frame,
                                    &GRAPHENE_RECT_INIT((float)get_cell_x(pen->map, column),
                                                        (float)y, (float)sizes->cell,
                                                        (float)sizes->row),
                                    4);
    shade_cell(pen, column, y, color, 0.15F);
    gtk_snapshot_append_border(pen->snapshot, &frame, (const float[]){ 2, 2, 2, 2 },
                               (const GdkRGBA[]){ color, color, color, color });
}

static const GdkRGBA *choose_color(const MapPen *pen, MuxMark mark)
{
    switch (mark) {
    case MUX_MARK_UNKNOWN:
        return &pen->faint;
    case MUX_MARK_READ:
        return &pen->ink;
    case MUX_MARK_PENDING:
    case MUX_MARK_UNCOMMITTED:
        return &pen->accent;
    case MUX_MARK_FAILED:
        return &pen->error;
    default:
        return &pen->dim;
    }
}

static void draw_value(const MapPen *pen, MuxMapCell cell, int column, int y)
{
    MuxHexMap *map = pen->map;
    const GdkRGBA *color = choose_color(pen, cell.mark);
    char text[sizeof "ffffffff"];
    if (cell.mark == MUX_MARK_UNKNOWN)
        g_snprintf(text, sizeof text, "%.*s", map->source.digits,
                   cell.is_refused ? "XXXX" : "----");
    else
        g_snprintf(text, sizeof text, "%0*x", map->source.digits, cell.value);
    draw_in_cell(pen, text, column, y, color);
    if (cell.mark == MUX_MARK_UNKNOWN || cell.mark == MUX_MARK_READ)
        return;
    const int digits_end = (map->sizes.cell + map->source.digits * map->sizes.character) / 2;
    mux_mark_paint(GTK_WIDGET(map), pen->snapshot, cell.mark, &pen->ink,
                   (float)(get_cell_x(map, column) + digits_end) + MARK_SIZE / 2.0F,
                   (float)y + (float)map->sizes.row / 3, MARK_SIZE);
}

/* Draws the digits that the user is typing in the selected cell. New digits enter from the right,
 * as on a calculator. */
static void draw_typed_digits(const MapPen *pen, int column, int y)
{
    const size_t digits = (size_t)pen->map->source.digits;
    const char *typed = pen->map->typed->str;
    const bool fits = strlen(typed + strspn(typed, "0")) <= digits;
    g_autofree char *padded = g_strconcat("____", typed, NULL);
    draw_in_cell(pen, padded + strlen(padded) - digits, column, y,
                 fits ? &pen->accent : &pen->error);
}

static void draw_cell(const MapPen *pen, size_t index, int y)
{
    const MuxHexMap *map = pen->map;
    const MuxMapCell cell = get_cell(map, index);
    const int column = (int)(index % COLUMNS);
    const int64_t changed_us = map->history[index].changed_us;
    if (changed_us)
        shade_cell(pen, column, y, pen->light, pen->now_us - changed_us < LIGHT_US ? 0.7F : 0.22F);
    if (index == map->selected)
        draw_selection(pen, column, y);
    if (index == map->selected && map->typed->len)
        draw_typed_digits(pen, column, y);
    else
        draw_value(pen, cell, column, y);
    if (!has_text_column(map) || cell.mark == MUX_MARK_UNKNOWN)
        return;
    const bool is_printable = g_ascii_isprint(cell.value);
    const char character[] = { (char)(is_printable ? cell.value : '.'), '\0' };
    draw_text(pen, character, get_text_x(map, column), y,
              is_printable ? choose_color(pen, cell.mark) : &pen->faint);
}

static void draw_row(const MapPen *pen, int row)
{
    const MuxHexMap *map = pen->map;
    const size_t first = (size_t)row * COLUMNS;
    const int y = get_row_y(map, row), digits = count_number_digits(map);
    g_autofree char *number = g_strdup_printf("0x%0*zx", digits, first);
    draw_text(pen, number, map->sizes.left - (digits + 3) * map->sizes.character, y,
              map->selected / COLUMNS == (size_t)row ? &pen->accent : &pen->dim);
    for (size_t index = first; index < MIN(first + COLUMNS, map->source.n_cells); index++)
        draw_cell(pen, index, y);
}

static void draw_titles(const MapPen *pen)
{
    const MuxHexMap *map = pen->map;
    for (int column = 0; column < COLUMNS; column++) {
        const char digit[] = { "0123456789abcdef"[column], '\0' };
        draw_in_cell(pen, digit, column, 0,
                     map->selected % COLUMNS == (size_t)column ? &pen->accent : &pen->dim);
    }
    if (has_text_column(map))
        draw_text(pen, "Text", get_text_x(map, 0), 0, &pen->dim);
    const GdkRGBA line = mux_paint_get_text_color(GTK_WIDGET(pen->map), 0.1F);
    mux_paint_fill(pen->snapshot, &line, 0, map->sizes.row - 1,
                   gtk_widget_get_width(GTK_WIDGET(pen->map)), 1);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxHexMap *map = MUX_HEX_MAP(widget);
    const MapPen pen = { .map = map,
                         .snapshot = snapshot,
                         .ink = mux_paint_get_text_color(widget, 1),
                         .dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM),
                         .faint = mux_paint_get_text_color(widget, 0.35F),
                         .accent = mux_paint_get_color(widget, "accent_color"),
                         .error = mux_paint_get_color(widget, "error_color"),
                         .light = mux_paint_get_color(widget, "warning_bg_color"),
                         .now_us = g_get_monotonic_time() };
    const int height = gtk_widget_get_height(widget);
    draw_titles(&pen);
    gtk_snapshot_push_clip(snapshot,
                           &GRAPHENE_RECT_INIT(0, (float)map->sizes.row,
                                               (float)gtk_widget_get_width(widget), (float)height));
    for (int row = map->sizes.scrolled / map->sizes.row; row < count_rows(map); row++) {
        if (get_row_y(map, row) >= height)
            break;
        draw_row(&pen, row);
    }
    gtk_snapshot_pop(snapshot);
}

/* What changes */

char *mux_hex_map_describe_selected(MuxHexMap *map)
{
    g_return_val_if_fail(MUX_IS_HEX_MAP(map), NULL);
    const MuxMapCell cell = get_cell(map, map->selected);
    const int digits = count_number_digits(map);
    if (cell.mark == MUX_MARK_UNKNOWN)
        return g_strdup_printf("0x%0*zx: %s", digits, map->selected,
                               cell.is_refused ? "refused" : "unknown");
    return g_strdup_printf("0x%0*zx: %0*x, decimal %u, %s%s", digits, map->selected,
                           map->source.digits, cell.value, cell.value, mux_mark_get_name(cell.mark),
                           map->history[map->selected].changed_us ? ", changed" : "");
}

static void announce_and_redraw_selected_cell(MuxHexMap *map)
{
    g_autofree char *description = mux_hex_map_describe_selected(map);
    mux_widget_set_accessible_description(GTK_WIDGET(map), description);
    gtk_widget_queue_draw(GTK_WIDGET(map));
}

/* Fades the highlights of changed cells by one step. This timer runs as long as any cell is
 * highlighted. */
static gboolean on_highlight_fade_tick(void *data)
{
    MuxHexMap *map = data;
    gtk_widget_queue_draw(GTK_WIDGET(map));
    const int64_t since_us = g_get_monotonic_time() - LIGHT_US;
    for (size_t i = 0; i < map->source.n_cells; i++)
        if (map->history[i].changed_us > since_us)
            return G_SOURCE_CONTINUE;
    map->light_source = 0;
    return G_SOURCE_REMOVE;
}

void mux_hex_map_update(MuxHexMap *map)
{
    g_return_if_fail(MUX_IS_HEX_MAP(map));
    const int64_t now_us = g_get_monotonic_time();
    for (size_t i = 0; i < map->source.n_cells; i++) {
        const MuxMapCell cell = get_cell(map, i);
        CellHistory *history = &map->history[i];
        /* Skip a pending value. It is not sent yet, so the chip has not changed. */
        if (cell.mark == MUX_MARK_PENDING)
            continue;
        const bool is_known = cell.mark != MUX_MARK_UNKNOWN;
        const bool has_changed = is_known && history->is_known && cell.value != history->value;
        *history = (CellHistory){ .changed_us = has_changed ? now_us : history->changed_us,
                                  .value = cell.value,
                                  .is_known = is_known };
        if (has_changed && !map->light_source)
            map->light_source = g_timeout_add(250, on_highlight_fade_tick, map);
    }
    announce_and_redraw_selected_cell(map);
}

void mux_hex_map_clear_changes(MuxHexMap *map)
{
    g_return_if_fail(MUX_IS_HEX_MAP(map));
    for (size_t i = 0; i < map->source.n_cells; i++)
        map->history[i].changed_us = 0;
    announce_and_redraw_selected_cell(map);
}

/* The functions below handle the mouse and the keyboard */

static void truncate_typed_digits(MuxHexMap *map, size_t length)
{
    g_string_truncate(map->typed, length);
    mux_interaction_set_task_in_progress(GTK_WIDGET(map), length > 0);
    gtk_widget_queue_draw(GTK_WIDGET(map));
}

static void clear_typed_digits(MuxHexMap *map)
{
    truncate_typed_digits(map, 0);
}

size_t mux_hex_map_get_selected(MuxHexMap *map)
{
    g_return_val_if_fail(MUX_IS_HEX_MAP(map), 0);
    return map->selected;
}

void mux_hex_map_select(MuxHexMap *map, size_t index)
{
    g_return_if_fail(MUX_IS_HEX_MAP(map) && index < map->source.n_cells);
    MuxScrollable *scrollable = MUX_SCROLLABLE(map);
    GtkAdjustment *across = mux_scrollable_get_adjustment(scrollable, GTK_ORIENTATION_HORIZONTAL);
    const int top = (int)(index / COLUMNS) * map->sizes.row;
    const int left = (int)(index % COLUMNS) * map->sizes.cell;
    const int right = get_cell_x(map, (int)(index % COLUMNS) + 1);
    gtk_adjustment_clamp_page(mux_scrollable_get_adjustment(scrollable, GTK_ORIENTATION_VERTICAL),
                              top, top + 2 * map->sizes.row);
    gtk_adjustment_clamp_page(across, left, right + gtk_adjustment_get_value(across));
    map->selected = index;
    clear_typed_digits(map);
    announce_and_redraw_selected_cell(map);
    g_signal_emit_by_name(map, "selected");
}

/* Returns the column at the position `x`, or -1 if there is none. */
static int find_column(const MuxHexMap *map, int x)
{
    for (int column = 0; column < COLUMNS; column++) {
        const bool is_on_cell = x >= get_cell_x(map, column) && x < get_cell_x(map, column + 1);
        const bool is_on_text = x >= get_text_x(map, column) && x < get_text_x(map, column + 1);
        if (is_on_cell || (is_on_text && has_text_column(map)))
            return column;
    }
    return -1;
}

static void on_pressed(MuxHexMap *map, int n_presses, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(map));
    const int column = find_column(map, (int)x);
    if (column < 0 || y < map->sizes.row)
        return;
    const int row = ((int)y + map->sizes.scrolled) / map->sizes.row - 1;
    const size_t index = (size_t)row * COLUMNS + (size_t)column;
    if (index >= map->source.n_cells)
        return;
    mux_hex_map_select(map, index);
    if (n_presses == 2)
        g_signal_emit_by_name(map, "activated");
}

static bool move_selection(MuxHexMap *map, guint key, bool has_control)
{
    const int at = (int)map->selected, last = (int)map->source.n_cells - 1, column = at % COLUMNS;
    const int rows_in_view = gtk_widget_get_height(GTK_WIDGET(map)) / MAX(map->sizes.row, 1) - 1;
    const int page = MAX(rows_in_view, 1) * COLUMNS;
    const struct {
        guint key;
        int to;
    } moves[] = {
        { GDK_KEY_Left, at - 1 },
        { GDK_KEY_Right, at + 1 },
        { GDK_KEY_Up, MAX(at - COLUMNS, column) },
        { GDK_KEY_Down, at + COLUMNS > last ? at : at + COLUMNS },
        { GDK_KEY_Page_Up, MAX(at - page, column) },
        { GDK_KEY_Page_Down, MIN(at + page, last - last % COLUMNS + column) },
        { GDK_KEY_Home, has_control ? 0 : at - column },
        { GDK_KEY_End, has_control ? last : at - column + COLUMNS - 1 },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key == key) {
            mux_hex_map_select(map, (size_t)CLAMP(moves[i].to, 0, last));
            return true;
        }
    }
    return false;
}

static void finish_typing(MuxHexMap *map)
{
    g_autofree char *typed = g_strdup(map->typed->str);
    clear_typed_digits(map);
    if (*typed)
        g_signal_emit_by_name(map, "typed", typed);
    else
        g_signal_emit_by_name(map, "activated");
}

static bool type_digit(MuxHexMap *map, guint key)
{
    const gunichar character = gdk_keyval_to_unicode(key);
    const bool is_digit = character < 0x80 && g_ascii_isxdigit(character);
    if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) {
        finish_typing(map);
    } else if (map->typed->len && (key == GDK_KEY_Escape || key == GDK_KEY_BackSpace)) {
        truncate_typed_digits(map, key == GDK_KEY_Escape ? 0 : map->typed->len - 1);
    } else if (is_digit) {
        g_string_append_c(map->typed, g_ascii_tolower((char)character));
        truncate_typed_digits(map, map->typed->len);
    } else {
        return false;
    }
    return true;
}

static gboolean on_key(MuxHexMap *map, guint key, guint code, GdkModifierType modifiers)
{
    const bool has_control = modifiers & GDK_CONTROL_MASK;
    if (modifiers & GDK_ALT_MASK)
        return FALSE;
    return move_selection(map, key, has_control) ||
           (map->source.takes_typing && !has_control && type_digit(map, key));
}

static void finalize(GObject *object)
{
    MuxHexMap *map = MUX_HEX_MAP(object);
    g_clear_handle_id(&map->light_source, g_source_remove);
    g_hash_table_unref(map->layouts);
    g_string_free(map->typed, TRUE);
    g_free(map->history);
    G_OBJECT_CLASS(mux_hex_map_parent_class)->finalize(object);
}

static void mux_hex_map_class_init(MuxHexMapClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->size_allocate = size_allocate;
    widget->snapshot = snapshot;
    gtk_widget_class_set_css_name(widget, "hexmap");
    mux_signal_add(G_OBJECT_CLASS(class), "selected", G_TYPE_NONE);
    mux_signal_add(G_OBJECT_CLASS(class), "activated", G_TYPE_NONE);
    mux_signal_add(G_OBJECT_CLASS(class), "typed", G_TYPE_STRING);
}

static void mux_hex_map_init(MuxHexMap *map)
{
    GtkWidget *widget = GTK_WIDGET(map);
    map->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    map->typed = g_string_new(NULL);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_name(widget, "matrix");
    mux_widget_connect_controller(widget, gtk_gesture_click_new(), "pressed",
                                  G_CALLBACK(on_pressed), map);
    mux_widget_connect_controller(widget, gtk_event_controller_key_new(), "key-pressed",
                                  G_CALLBACK(on_key), map);
    g_signal_connect(map, "notify::has-focus", G_CALLBACK(clear_typed_digits), NULL);
}

GtkWidget *mux_hex_map_new(const MuxMapSource *source, MuxHexMap **map)
{
    g_return_val_if_fail(source && source->n_cells && map, NULL);
    *map = g_object_new(MUX_TYPE_HEX_MAP, NULL);
    (*map)->source = *source;
    (*map)->history = g_new0(CellHistory, source->n_cells);
    mux_widget_set_accessible_name(GTK_WIDGET(*map), source->name);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", *map, "vexpand", TRUE, "focusable",
                        FALSE, NULL);
}
