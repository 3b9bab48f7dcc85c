/* Turns a board's layout and its chips' states into shapes. It first finds the wires that carry a
 * signal. It then draws in layers: chips, wires, highlighted signal paths, connectors, and all text
 * on top. */
#include "board/drawing/shapes.h"

#include "chip/route.h"

#define CORNER_RADIUS 5
#define LABEL_RISE 6 /* the distance from a port's wire to its label's baseline */

/* A signal's way from an input connector to an output connector. */
typedef struct {
    GArray *strokes; /* of MuxStroke */
    LineStyle style;
    Highlight highlight;
    const MuxBoxPort *blocked_at; /* or NULL */
} LitPath;

typedef struct {
    MuxDrawing *drawing;
    const MuxLayout *layout;
    const GPtrArray *matched;
    MuxPointing pointing;
    GArray *paths;          /* of LitPath */
    GHashTable *highlights; /* the Highlight of each MuxBoxPort and MuxWire that carries a signal */
    GHashTable *notes; /* for the MuxBox of each output, a text that says which signal it carries */
    GString *description;
} Artist;

static const MuxPoint *get_points(const MuxWire *wire)
{
    return &g_array_index(wire->points, MuxPoint, 0);
}

/* Highlighting the signal paths */

static bool find_highlight_of_part(const Artist *artist, const void *part, Highlight *highlight)
{
    void *found;
    if (!g_hash_table_lookup_extended(artist->highlights, part, NULL, &found))
        return false;
    *highlight = (Highlight)GPOINTER_TO_INT(found);
    return true;
}

static void set_highlight_if_more_important(Artist *artist, const void *part, Highlight highlight)
{
    Highlight present;
    if (!find_highlight_of_part(artist, part, &present) || present < highlight)
        g_hash_table_insert(artist->highlights, (void *)part, GINT_TO_POINTER(highlight));
}

/* Extends the line `strokes` through a chip, from the input port `entry` to the output port
 * `exit`. */
static void draw_path_through_chip(GArray *strokes, const MuxBoxPort *entry, const MuxBoxPort *exit)
{
    const MuxPoint start = { .x = entry->at.x + entry->box->inputs_width, .y = entry->at.y };
    const MuxPoint end = { .x = exit->at.x - exit->box->outputs_width, .y = exit->at.y };
    /* Each input's curve bends at a different x position. Otherwise two signal paths that cross
     * would look as if they were joined. */
    const MuxBox *box = entry->box;
    const int percent = 10 + 70 * (start.y - box->y) / box->height;
    const int middle = start.x + (end.x - start.x) * percent / 100;
    const MuxStroke curve = {
        .to = end,
        .is_curve = true,
        .controls = { { .x = middle, .y = start.y }, { .x = middle, .y = end.y } },
    };
    mux_strokes_extend(strokes, &start, 1);
    g_array_append_val(strokes, curve);
}

static const MuxWire *find_wire_into_crosspoint_input(const MuxLayout *layout,
                                                      const MuxBoxPort *from,
                                                      const MuxSignalHop *hop)
{
    for (guint i = 0; i < layout->wires->len; i++) {
        const MuxWire *wire = layout->wires->pdata[i];
        if (wire->from == from && wire->to->input == hop->input &&
            wire->to->box->device == hop->at.device)
            return wire;
    }
    return NULL;
}

static const MuxBoxPort *find_input_connector(const MuxLayout *layout, const MuxBoardInput *input)
{
    for (guint i = 0; i < layout->boxes->len; i++) {
        const MuxBox *box = layout->boxes->pdata[i];
        if (box->input == input)
            return box->ports->pdata[0];
    }
    return NULL;
}

static bool is_route_of_port_blocked(const Artist *artist, const MuxBoxPort *port)
{
    if (!port->route)
        return false;
    const MuxDevice *device = artist->matched->pdata[port->box->device->index];
    MuxRoute route;
    mux_route_trace(port->route, device->state, &route);
    return route.n_blockers > 0;
}

/* Highlights a path. `last` is the wire to the output connector. A blocked path ends where its
 * signal is blocked. */
static void highlight_path(Artist *artist, const MuxSignalPath *path, const MuxWire *last,
                           LineStyle style, Highlight highlight)
{
    g_autoptr(GPtrArray) wires = g_ptr_array_new();
    const MuxBoxPort *port = find_input_connector(artist->layout, path->input);
    for (guint i = 0; i < path->hops->len; i++) {
        const MuxSignalHop *hop = &g_array_index(path->hops, MuxSignalHop, i);
        const MuxWire *wire = find_wire_into_crosspoint_input(artist->layout, port, hop);
        if (wire)
            g_ptr_array_add(wires, (void *)wire);
        port = mux_layout_find_port(artist->layout, hop->at);
    }
    g_ptr_array_add(wires, (void *)last);

    LitPath lit = { .strokes = mux_strokes_new(NULL, 0), .style = style, .highlight = highlight };
    const MuxBoxPort *entry = NULL;
    for (guint i = 0; i < wires->len; i++) {
        const MuxWire *wire = wires->pdata[i];
        if (entry)
            draw_path_through_chip(lit.strokes, entry, wire->from);
        if (style == LINE_BLOCKED &&
            (wire == last || is_route_of_port_blocked(artist, wire->from))) {
            lit.blocked_at = wire->from;
            mux_strokes_extend(lit.strokes, &wire->from->at, 1);
            break;
        }
        mux_strokes_extend(lit.strokes, get_points(wire), wire->points->len);
        entry = wire->to;
        if (style != LINE_BLOCKED) {
            set_highlight_if_more_important(artist, wire, highlight);
            set_highlight_if_more_important(artist, wire->from, highlight);
            set_highlight_if_more_important(artist, wire->to, highlight);
        }
    }
    g_array_append_val(artist->paths, lit);
}

static bool is_output_disturbed_by_hovered_route(const Artist *artist, const MuxBoardOutput *output)
{
    const GPtrArray *disturbed = artist->pointing.disturbed;
    if (!disturbed)
        return false;
    for (guint i = 0; i < disturbed->len; i++) {
        if (disturbed->pdata[i] == output)
            return true;
    }
    return false;
}

static LineStyle get_line_style_for_source(MuxSource source)
{
    if (source == MUX_SOURCE_READ)
        return LINE_READ;
    return source == MUX_SOURCE_SENT ? LINE_SENT : LINE_ASSUMED;
}

/* Highlights the signal path that ends with the wire `last`, and adds it to the picture's
 * description. Returns the text to show at that output. Free the result. */
static char *highlight_and_describe_output_path(Artist *artist, const MuxWire *last)
{
    const MuxBoardOutput *output = last->to->box->output;
    g_autoptr(MuxOutputSignals) signals =
        mux_board_trace_signals_at_output(artist->layout->board, artist->matched, output->from);
    if (signals->source == MUX_SOURCE_UNKNOWN) {
        g_string_append_printf(artist->description, "%s is unknown. ", output->label);
        return g_strdup(MUX_WORD_UNKNOWN);
    }

    const Highlight usual = artist->pointing.path ? HIGHLIGHT_FADED : HIGHLIGHT_LIVE;
    const Highlight highlight =
        is_output_disturbed_by_hovered_route(artist, output) ? HIGHLIGHT_DISTURBED : usual;
    const char *how_known =
        signals->source == MUX_SOURCE_READ ? "read back" : mux_source_name(signals->source);
    g_autoptr(GString) labels = g_string_new(NULL);
    bool has_blocked_path = false;
    for (guint i = 0; i < signals->paths->len; i++) {
        const MuxSignalPath *path = signals->paths->pdata[i];
        if (!path->input)
            continue;
        highlight_path(artist, path, last,
                       path->is_blocked ? LINE_BLOCKED : get_line_style_for_source(signals->source),
                       highlight);
        g_string_append_printf(artist->description, "%s from %s, %s. ", output->label,
                               path->input->label, path->is_blocked ? "blocked" : how_known);
        if (path->is_blocked)
            has_blocked_path = true;
        else
            g_string_append_printf(labels, "%s%s", labels->len ? ", " : "", path->input->label);
    }
    if (highlight == HIGHLIGHT_DISTURBED)
        return g_strdup(MUX_WORD_DISTURBED);
    if (labels->len > 0)
        return mux_font_shorten_text_to_width(MUX_FONT_SMALL, labels->str,
                                              artist->layout->note_width - MUX_LAYOUT_PADDING);
    return g_strdup(has_blocked_path ? "blocked" : "none");
}

static bool is_port_on_hovered_path(const Artist *artist, const MuxBoxPort *port)
{
    const MuxSignalPath *path = artist->pointing.path;
    if (!path || !path->input || path->hops->len == 0)
        return false;
    const MuxSignalHop *hop = &g_array_index(path->hops, MuxSignalHop, path->hops->len - 1);
    return hop->at.device == port->box->device && hop->at.route == port->route;
}

static void highlight_outputs(Artist *artist)
{
    for (guint i = 0; i < artist->layout->wires->len; i++) {
        const MuxWire *wire = artist->layout->wires->pdata[i];
        if (wire->to->box->kind != MUX_BOX_OUTPUT)
            continue;
        g_hash_table_insert(artist->notes, (void *)wire->to->box,
                            highlight_and_describe_output_path(artist, wire));
        if (is_port_on_hovered_path(artist, wire->from))
            highlight_path(artist, artist->pointing.path, wire, LINE_READ, HIGHLIGHT_POINTED);
    }
    if (artist->description->len == 0 && artist->layout->board->outputs->len > 0)
        g_string_append(artist->description, "No output has a signal. ");
}

/* Drawing */

static void add_line(Artist *artist, const MuxPoint *points, size_t n_points, MuxInk ink)
{
    mux_drawing_add(artist->drawing, (MuxShape){ .kind = MUX_SHAPE_LINE,
                                                 .outline = ink,
                                                 .thickness = 1,
                                                 .strokes = mux_strokes_new(points, n_points) });
}

static void draw_chip_body(Artist *artist, const MuxBox *box)
{
    const MuxDevice *device = artist->matched->pdata[box->device->index];
    const bool is_quiet = box->kind == MUX_BOX_QUIET_CHIP;
    const MuxShape body = { .kind = MUX_SHAPE_BOX,
                            .at = { .x = box->x, .y = box->y },
                            .width = box->width,
                            .height = box->height,
                            .radius = CORNER_RADIUS };
    if (!device->held_by) {
        MuxShape fill = body;
        fill.fill = MUX_INK_CHIP;
        mux_drawing_add(artist->drawing, fill);
    }
    if (!device->held_by && !is_quiet) {
        /* The header is two overlapping boxes, so that its upper corners are round and its lower
         * corners are square. */
        MuxShape header = body;
        header.fill = MUX_INK_HEADER;
        header.height = MUX_LAYOUT_HEADER - CORNER_RADIUS;
        mux_drawing_add(artist->drawing, header);
        header.at.y += CORNER_RADIUS;
        header.height -= 2;
        header.radius = 0;
        mux_drawing_add(artist->drawing, header);
    }
    MuxShape outline = body;
    outline.outline = is_quiet && !device->held_by ? MUX_INK_FAINT : MUX_INK_OUTLINE;
    outline.thickness = 1;
    outline.dash = outline.space = device->held_by ? 3 : 0;
    mux_drawing_add(artist->drawing, outline);

    for (guint i = 0; i < box->ports->len; i++) {
        const MuxBoxPort *port = box->ports->pdata[i];
        const int reach = port->is_source ? -box->outputs_width : box->inputs_width;
        const MuxPoint stub[] = { port->at, { .x = port->at.x + reach, .y = port->at.y } };
        add_line(artist, stub, G_N_ELEMENTS(stub), MUX_INK_FAINT);
    }
}

static void draw_chip_texts(Artist *artist, const MuxBox *box)
{
    MuxDrawing *drawing = artist->drawing;
    const MuxDevice *device = artist->matched->pdata[box->device->index];
    const bool is_dim = device->held_by || box->kind == MUX_BOX_QUIET_CHIP;
    const MuxPoint title = { .x = box->x + MUX_LAYOUT_PADDING, .y = box->y + 16 };
    const MuxPoint subtitle = { .x = title.x, .y = title.y + 14 };
    mux_drawing_add_text(drawing, title, MUX_ALIGN_START, MUX_FONT_BOLD,
                         is_dim ? MUX_INK_DIM_TEXT : MUX_INK_TEXT, box->title);
    mux_drawing_add_text(drawing, subtitle, MUX_ALIGN_START, MUX_FONT_SMALL, MUX_INK_DIM_TEXT,
                         box->subtitle);
    if (device->held_by) {
        const char *state = device->is_unpowered ? "off" : MUX_WORD_IN_RESET;
        const MuxPoint corner = { .x = box->x + box->width - MUX_LAYOUT_PADDING, .y = title.y };
        mux_drawing_add_text(drawing, corner, MUX_ALIGN_END, MUX_FONT_SMALL, MUX_INK_WARNING,
                             state);
        g_string_append_printf(artist->description, "%s is %s. ", box->title, state);
    }
    for (guint i = 0; i < box->ports->len; i++) {
        const MuxBoxPort *port = box->ports->pdata[i];
        const int inset = port->is_source ? -MUX_LAYOUT_PADDING : MUX_LAYOUT_PADDING;
        const bool is_lit = g_hash_table_contains(artist->highlights, port);
        mux_drawing_add_text(drawing,
                             (MuxPoint){ .x = port->at.x + inset, .y = port->at.y - LABEL_RISE },
                             port->is_source ? MUX_ALIGN_END : MUX_ALIGN_START, MUX_FONT_SMALL,
                             is_lit ? MUX_INK_TEXT : MUX_INK_DIM_TEXT, port->label);
    }
}

/* Draws a connector as a tag that points in the direction of its signal. */
static void draw_connector(Artist *artist, const MuxBox *box)
{
    static const MuxInk fills[N_HIGHLIGHTS] = {
        [HIGHLIGHT_FADED] = MUX_INK_CHIP,
        [HIGHLIGHT_LIVE] = MUX_INK_LIVE_BAND,
        [HIGHLIGHT_DISTURBED] = MUX_INK_WARNING_BAND,
        [HIGHLIGHT_POINTED] = MUX_INK_HEADER,
    };
    const int right = box->x + box->width, bottom = box->y + box->height;
    const int middle = box->y + box->height / 2;
    const MuxPoint corners[] = {
        { .x = box->x, .y = box->y }, { .x = right - MUX_LAYOUT_TIP, .y = box->y },
        { .x = right, .y = middle },  { .x = right - MUX_LAYOUT_TIP, .y = bottom },
        { .x = box->x, .y = bottom },
    };
    Highlight highlight = HIGHLIGHT_FADED;
    const bool is_lit = find_highlight_of_part(artist, box->ports->pdata[0], &highlight);
    mux_drawing_add(
        artist->drawing,
        (MuxShape){ .kind = MUX_SHAPE_LINE,
                    .fill = fills[highlight],
                    .outline = is_lit ? mux_highlight_get_color_role(highlight) : MUX_INK_OUTLINE,
                    .thickness = 1,
                    .strokes = mux_strokes_new(corners, G_N_ELEMENTS(corners)) });
    const MuxPoint label = { .x = box->x + MUX_LAYOUT_PADDING - 1, .y = middle + 4 };
    mux_drawing_add_text(artist->drawing, label, MUX_ALIGN_START, MUX_FONT_PLAIN, MUX_INK_TEXT,
                         box->title);
    if (box->kind == MUX_BOX_OUTPUT) {
        const bool is_colored = highlight == HIGHLIGHT_LIVE || highlight == HIGHLIGHT_DISTURBED;
        mux_drawing_add_text(
            artist->drawing, (MuxPoint){ .x = right + 6, .y = label.y }, MUX_ALIGN_START,
            MUX_FONT_SMALL, is_colored ? mux_highlight_get_color_role(highlight) : MUX_INK_DIM_TEXT,
            g_hash_table_lookup(artist->notes, box));
    }
}

static void draw_paths(Artist *artist, Highlight highlight, bool are_blocked)
{
    const GArray *paths = artist->paths;
    for (int layer = 0; layer < 2; layer++) {
        for (guint i = 0; i < paths->len; i++) {
            const LitPath *path = &g_array_index(paths, LitPath, i);
            if (path->highlight != highlight || (path->style == LINE_BLOCKED) != are_blocked)
                continue;
            if (layer == 0)
                mux_drawing_add_path_band(artist->drawing, path->strokes, path->style, highlight);
            else
                mux_drawing_add_path_line(artist->drawing, path->strokes, path->style, highlight);
        }
    }
}

static bool wire_passes_through_point(const MuxWire *wire, MuxPoint dot)
{
    const MuxPoint *points = get_points(wire);
    for (guint i = 1; i < wire->points->len; i++) {
        const MuxPoint a = points[i - 1], b = points[i];
        const bool is_within_width = dot.x >= MIN(a.x, b.x) && dot.x <= MAX(a.x, b.x);
        if (is_within_width && dot.y >= MIN(a.y, b.y) && dot.y <= MAX(a.y, b.y))
            return true;
    }
    return false;
}

static void draw_dot(Artist *artist, MuxPoint dot)
{
    bool is_lit = false;
    Highlight strongest = HIGHLIGHT_FADED;
    for (guint i = 0; i < artist->layout->wires->len; i++) {
        const MuxWire *wire = artist->layout->wires->pdata[i];
        Highlight highlight;
        if (find_highlight_of_part(artist, wire, &highlight) &&
            wire_passes_through_point(wire, dot)) {
            is_lit = true;
            strongest = MAX(strongest, highlight);
        }
    }
    mux_drawing_add_dot(artist->drawing, dot, is_lit ? 4 : 3,
                        is_lit ? mux_highlight_get_color_role(strongest) : MUX_INK_OUTLINE);
}

static void draw_layers(Artist *artist)
{
    const MuxLayout *layout = artist->layout;
    for (guint i = 0; i < layout->board->devices->len; i++)
        draw_chip_body(artist, layout->boxes->pdata[i]);
    for (guint i = 0; i < layout->wires->len; i++) {
        const MuxWire *wire = layout->wires->pdata[i];
        add_line(artist, get_points(wire), wire->points->len, MUX_INK_WIRE);
    }
    for (Highlight highlight = 0; highlight < N_HIGHLIGHTS; highlight++)
        draw_paths(artist, highlight, true);
    for (Highlight highlight = 0; highlight < N_HIGHLIGHTS; highlight++)
        draw_paths(artist, highlight, false);
    for (guint i = 0; i < layout->dots->len; i++)
        draw_dot(artist, g_array_index(layout->dots, MuxPoint, i));
    for (guint i = 0; i < artist->paths->len; i++) {
        const LitPath *path = &g_array_index(artist->paths, LitPath, i);
        /* Do not mark a previewed route as blocked, even if a blocker is on now. If the user makes
         * the route, its blockers are cleared too. */
        Highlight highlight = HIGHLIGHT_LIVE;
        const bool is_cleared = find_highlight_of_part(artist, path->blocked_at, &highlight) &&
                                highlight == HIGHLIGHT_POINTED;
        if (path->blocked_at && !is_cleared)
            mux_drawing_add_cross(artist->drawing, path->blocked_at->at);
    }
    for (guint i = 0; i < layout->boxes->len; i++) {
        const MuxBox *box = layout->boxes->pdata[i];
        if (box->device)
            draw_chip_texts(artist, box);
        else
            draw_connector(artist, box);
    }
}

MuxDrawing *mux_drawing_new(const MuxLayout *layout, const GPtrArray *matched, MuxPointing pointing)
{
    Artist artist = {
        .drawing = mux_drawing_new_empty(),
        .layout = layout,
        .matched = matched,
        .pointing = pointing,
        .paths = g_array_new(FALSE, FALSE, sizeof(LitPath)),
        .highlights = g_hash_table_new(NULL, NULL),
        .notes = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .description = g_string_new(NULL),
    };
    highlight_outputs(&artist);
    draw_layers(&artist);

    MuxDrawing *drawing = artist.drawing;
    drawing->width = layout->width;
    drawing->height = layout->height;
    drawing->title = g_strdup(layout->board->name ? layout->board->name : "Board");
    drawing->description = g_strchomp(g_string_free(artist.description, FALSE));
    for (guint i = 0; i < artist.paths->len; i++)
        g_array_unref(g_array_index(artist.paths, LitPath, i).strokes);
    g_array_unref(artist.paths);
    g_hash_table_unref(artist.highlights);
    g_hash_table_unref(artist.notes);
    return drawing;
}
