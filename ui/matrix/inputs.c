#include "matrix/inputs.h"

#include "common/paint.h"

#include <string.h>

#define PADDING 3
#define MAX_UPRIGHT_HEIGHT 160
#define MAX_GROUP_LINES 3
#define GROUP_GAP 8

typedef struct {
    char *label, *source, *group;
    PangoLayout *layout; /* created once the font is known */
    /* true if `layout` has the text for a horizontal heading, and false for a vertical one */
    bool is_level;
} Column;

/* The heading over a group of columns. Its name may be wider than those columns. */
typedef struct {
    const char *name;
    int x, width; /* the position of the line under the name */
    int name_x;
    /* which line of text the group's name is drawn on; 0 is the lowest, and a name moves up if it
     * would overlap another */
    int line;
} Group;

struct _MuxInputs {
    GtkWidget parent;
    GArray *columns; /* of Column */
    GArray *groups;  /* a list of Group; empty if there is no room for group headings */
    int level_width, column_width, groups_height, line_height;
    int highlighted;
};

G_DEFINE_FINAL_TYPE(MuxInputs, mux_inputs, GTK_TYPE_WIDGET)

/* Returns the width that `text` needs on two lines, if it is broken at the best space. */
static int measure_two_line_width(PangoLayout *layout, const char *text)
{
    int best = mux_paint_set_text_and_get_width(layout, text);
    for (const char *space = text; (space = strchr(space, ' ')); space++) {
        g_autofree char *first = g_strndup(text, (size_t)(space - text));
        const int above = mux_paint_set_text_and_get_width(layout, first);
        const int below = mux_paint_set_text_and_get_width(layout, space + 1);
        best = MIN(best, MAX(above, below));
    }
    return best;
}

static Column *get_column(const MuxInputs *inputs, size_t index)
{
    return &g_array_index(inputs->columns, Column, index);
}

/* Sets a column heading's text. The input's source is put on a second line in a horizontal heading,
 * and on the same line in a vertical one. */
static void set_column_heading_text(Column *column, bool level)
{
    g_autofree char *markup = column->source
                                  ? g_markup_printf_escaped("%s%s<i>← %s</i>", column->label,
                                                            level ? "\n" : " ", column->source)
                                  : g_markup_escape_text(column->label, -1);
    pango_layout_set_markup(column->layout, markup, -1);
    column->is_level = level;
}

int mux_inputs_get_width_for_horizontal_headings(MuxInputs *inputs)
{
    g_return_val_if_fail(MUX_IS_INPUTS(inputs), 0);
    for (size_t i = 0; i < inputs->columns->len; i++) {
        Column *column = get_column(inputs, i);
        if (column->layout)
            continue;
        column->layout = gtk_widget_create_pango_layout(GTK_WIDGET(inputs), NULL);
        const int label = measure_two_line_width(column->layout, column->label);
        const int source =
            column->source ? measure_two_line_width(column->layout, column->source) : 0;
        inputs->level_width = MAX(inputs->level_width, MAX(label, source) + 2 * PADDING);
        set_column_heading_text(column, true);
    }
    return inputs->level_width;
}

static const char *get_group(const MuxInputs *inputs, size_t column)
{
    return get_column(inputs, column)->group;
}

static bool has_several_groups(const MuxInputs *inputs)
{
    const char *first = NULL;
    for (size_t i = 0; i < inputs->columns->len; i++) {
        const char *group = get_group(inputs, i);
        if (first && group && !g_str_equal(first, group))
            return true;
        first = first ? first : group;
    }
    return false;
}

/* Builds the headings of the column groups. Returns the number of lines that their names need. */
static int lay_out_group_names_and_count_lines(MuxInputs *inputs)
{
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(GTK_WIDGET(inputs), false);
    int free_from[MAX_GROUP_LINES] = { 0 }, n_lines = 0;
    for (size_t first = 0, end; first < inputs->columns->len; first = end) {
        const char *name = get_group(inputs, first);
        end = first + 1;
        while (end < inputs->columns->len && g_strcmp0(name, get_group(inputs, end)) == 0)
            end++;
        if (!name)
            continue;
        Group group = { .name = name,
                        .x = (int)first * inputs->column_width + PADDING,
                        .width = (int)(end - first) * inputs->column_width - 2 * PADDING };
        const int name_width = mux_paint_set_text_and_get_width(layout, name);
        const int centered = group.x + (group.width - name_width) / 2;
        /* If the name would overlap the name on its left, move it to the right, provided that it
         * still starts above its own columns. If that is not enough, move it up one line. */
        const int last_start = group.x + MAX(group.width - name_width, 0);
        while (group.line + 1 < MAX_GROUP_LINES && free_from[group.line] > last_start)
            group.line++;
        group.name_x = MAX(centered, free_from[group.line]);
        free_from[group.line] = group.name_x + name_width + GROUP_GAP;
        n_lines = MAX(n_lines, group.line + 1);
        g_array_append_val(inputs->groups, group);
    }
    return n_lines;
}

int mux_inputs_lay_out_headings_and_get_height(MuxInputs *inputs, int column_width,
                                               bool with_groups)
{
    const bool level = column_width >= mux_inputs_get_width_for_horizontal_headings(inputs);
    const int room = level ? column_width - 2 * PADDING : MAX_UPRIGHT_HEIGHT;
    int tallest = 0, line = 0;
    for (size_t i = 0; i < inputs->columns->len; i++) {
        Column *column = get_column(inputs, i);
        PangoLayout *layout = column->layout;
        if (column->source && column->is_level != level)
            set_column_heading_text(column, level);
        pango_layout_set_width(layout, room * PANGO_SCALE);
        pango_layout_set_alignment(layout, level ? PANGO_ALIGN_CENTER : PANGO_ALIGN_LEFT);
        pango_layout_set_ellipsize(layout, level ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
        int width, height;
        pango_layout_get_pixel_size(layout, &width, &height);
        tallest = MAX(tallest, level ? height : width + PADDING);
        line = height / pango_layout_get_line_count(layout);
    }
    inputs->column_width = column_width;
    inputs->line_height = line;
    g_array_set_size(inputs->groups, 0);
    inputs->groups_height = with_groups && has_several_groups(inputs)
                                ? lay_out_group_names_and_count_lines(inputs) * line + PADDING
                                : 0;
    return inputs->groups_height + tallest + 1;
}

static void paint_groups(MuxInputs *inputs, GtkSnapshot *snapshot)
{
    GtkWidget *widget = GTK_WIDGET(inputs);
    const GdkRGBA dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM),
                  faint = mux_paint_get_text_color(widget, 0.18F);
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(widget, false);
    const int bottom = inputs->groups_height - PADDING;
    for (guint i = 0; i < inputs->groups->len; i++) {
        const Group *group = &g_array_index(inputs->groups, Group, i);
        const int top = bottom - (group->line + 1) * inputs->line_height;
        mux_paint_fill(snapshot, &faint, group->x, bottom, group->width, 1);
        mux_paint_set_text_and_get_width(layout, group->name);
        mux_paint_text(snapshot, layout, group->name_x,
                       mux_paint_center_baseline(layout, top, top + inputs->line_height), &dim);
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxInputs *inputs = MUX_INPUTS(widget);
    const bool level = inputs->column_width >= inputs->level_width;
    const int bottom = gtk_widget_get_height(widget) - 1;
    const GdkRGBA ink = mux_paint_get_text_color(widget, 0.85F);
    const GdkRGBA accent = mux_paint_get_color(widget, "accent_color");
    if (inputs->groups_height)
        paint_groups(inputs, snapshot);
    for (int i = 0; i < (int)inputs->columns->len; i++) {
        PangoLayout *layout = get_column(inputs, (size_t)i)->layout;
        int height;
        pango_layout_get_pixel_size(layout, NULL, &height);
        const int x =
            i * inputs->column_width + (level ? PADDING : (inputs->column_width - height) / 2);
        const int y = bottom - (level ? height : PADDING);
        gtk_snapshot_save(snapshot);
        gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
        if (!level)
            gtk_snapshot_rotate(snapshot, -90);
        gtk_snapshot_append_layout(snapshot, layout, i == inputs->highlighted ? &accent : &ink);
        gtk_snapshot_restore(snapshot);
    }
}

void mux_inputs_highlight(MuxInputs *inputs, int column)
{
    g_return_if_fail(MUX_IS_INPUTS(inputs));
    inputs->highlighted = column;
    gtk_widget_queue_draw(GTK_WIDGET(inputs));
}

static void free_column_members(void *data)
{
    Column *column = data;
    g_free(column->label);
    g_free(column->source);
    g_free(column->group);
    g_clear_object(&column->layout);
}

static void finalize(GObject *object)
{
    g_array_unref(MUX_INPUTS(object)->columns);
    g_array_unref(MUX_INPUTS(object)->groups);
    G_OBJECT_CLASS(mux_inputs_parent_class)->finalize(object);
}

static void mux_inputs_class_init(MuxInputsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "inputs");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void mux_inputs_init(MuxInputs *inputs)
{
    inputs->columns = g_array_new(FALSE, FALSE, sizeof(Column));
    g_array_set_clear_func(inputs->columns, free_column_members);
    inputs->groups = g_array_new(FALSE, FALSE, sizeof(Group));
    inputs->highlighted = -1;
}

MuxInputs *mux_inputs_new(void)
{
    return g_object_new(MUX_TYPE_INPUTS, NULL);
}

void mux_inputs_add(MuxInputs *inputs, const char *label, const char *source, const char *group)
{
    g_return_if_fail(MUX_IS_INPUTS(inputs) && label);
    const Column column = { .label = g_strdup(label),
                            .source = g_strdup(source),
                            .group = g_strdup(group) };
    g_array_append_val(inputs->columns, column);
}

size_t mux_inputs_count(MuxInputs *inputs)
{
    g_return_val_if_fail(MUX_IS_INPUTS(inputs), 0);
    return inputs->columns->len;
}
