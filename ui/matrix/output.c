#include "matrix/output.h"

#include "chip/route.h"
#include "common/hint.h"
#include "common/mark.h"
#include "common/paint.h"
#include "common/widgets.h"

#define SWITCH_WIDTH 46
#define MIN_TEXT_WIDTH 104
#define MAX_TEXT_WIDTH 240
/* If at least this many rows are off for the same reason, that reason is not repeated as text in
 * each row. */
#define MIN_ROWS_OF_COMMON_BLOCKER 3

struct _MuxOutput {
    GtkWidget parent;
    MuxDeviceModel *model;
    const MuxField *route;
    MuxRoute trace;
    GtkWidget *toggle; /* the output's on/off switch; NULL if nothing can block the route */
    bool on;           /* the position that the on/off switch should show */
    MuxMark mark;      /* the mark beside the on/off switch */
    /* a blocker that needs no text, because the row's on/off switch already shows it; or NULL */
    const MuxBlocker *usual_cause;
    char *summary;
    char *text, *short_text;
    bool shows_text;
};

G_DEFINE_FINAL_TYPE(MuxOutput, mux_output, GTK_TYPE_WIDGET)

/* Whether the blocker turns the whole output off, and not only one input. */
static bool is_output_enable(const MuxBlocker *blocker)
{
    return !blocker->forces && !blocker->input;
}

/* Traces the route of this row. Unlike mux_route_trace, it reports a disabled output as a blocker
 * even if no input is selected, so that the row's on/off switch is right. */
static MuxRoute trace_route(const MuxField *field, const MuxState *state)
{
    MuxRoute route;
    mux_route_trace(field, state, &route);
    for (size_t i = 0; i < field->n_blockers; i++) {
        if (route.n_blockers >= MUX_MAX_BLOCKERS)
            break;
        const MuxBlocker *blocker = &field->blockers[i];
        bool is_new = is_output_enable(blocker) &&
                      mux_state_is_setting_in_force(state, blocker->when) == MUX_YES;
        for (size_t k = 0; k < route.n_blockers; k++) {
            if (!is_new)
                break;
            is_new = route.blockers[k]->when.field != blocker->when.field;
        }
        if (is_new)
            route.blockers[route.n_blockers++] = blocker;
    }
    return route;
}

static const MuxBlocker *find_output_enable(const MuxField *field)
{
    for (size_t i = 0; i < field->n_blockers; i++)
        if (is_output_enable(&field->blockers[i]))
            return &field->blockers[i];
    return NULL;
}

/* Returns the blocker that enables this route's output, if several rows have such a blocker with
 * the same explanation. Otherwise it returns NULL. */
static const MuxBlocker *find_output_enable_shared_by_rows(const MuxField *route)
{
    const MuxBlocker *own = find_output_enable(route);
    const MuxChip *chip = route->chip;
    size_t n_rows = 0;
    if (own) {
        for (size_t i = 0; i < chip->n_fields; i++) {
            const MuxBlocker *other = find_output_enable(&chip->fields[i]);
            if (other && g_str_equal(other->why, own->why))
                n_rows++;
        }
    }
    return n_rows >= MIN_ROWS_OF_COMMON_BLOCKER ? own : NULL;
}

static MuxPatch *make_patch(const MuxOutput *output, bool on)
{
    const MuxField *field = output->route;
    const MuxState *outcome = mux_device_model_get_expected_state(output->model);
    const MuxRoute route = trace_route(field, outcome);
    MuxPatch *patch = mux_patch_new(field->chip);
    if (on) {
        for (size_t i = 0; i < route.n_blockers; i++)
            mux_patch_set(patch, route.blockers[i]->fix);
    }
    const MuxBlocker *first = find_output_enable(field);
    for (size_t i = 0; i < field->n_blockers; i++) {
        const MuxBlocker *blocker = &field->blockers[i];
        if (!is_output_enable(blocker))
            continue;
        /* To turn the row off, activate its first blocker, and all others that use the same value.
         * For example, red, green and blue are all set to "off". A blocker with a different value,
         * such as "ground", is left alone. */
        if (!on && g_str_equal(blocker->when.value->id, first->when.value->id))
            mux_patch_set(patch, blocker->when);
        else if (on && mux_state_is_setting_in_force(outcome, blocker->when) == MUX_MAYBE)
            mux_patch_set(patch, blocker->fix);
    }
    return patch;
}

static char *make_title(const MuxOutput *output, bool on)
{
    return g_strdup_printf("Turn %s %s", on ? "on" : "off",
                           mux_device_model_name_field(output->model, output->route));
}

static void update_hint(MuxOutput *output)
{
    const bool on_switch = output->toggle && mux_widget_is_hovered_or_focused(output->toggle);
    g_autoptr(MuxPatch) patch = on_switch ? make_patch(output, !output->on) : NULL;
    g_autofree char *title = make_title(output, !output->on);
    g_autofree char *help = mux_hint_format_field_help(output->route, NULL);
    const MuxHint hint = { .title = on_switch ? title : output->summary,
                           .help = on_switch ? output->summary : help,
                           .patch = patch,
                           .field = on_switch ? NULL : output->route };
    mux_device_model_set_hint(output->model,
                              mux_widget_is_hovered_or_focused(GTK_WIDGET(output)) ? &hint : NULL);
}

static void on_switched(MuxOutput *output)
{
    const bool on = gtk_switch_get_active(GTK_SWITCH(output->toggle));
    if (on == output->on)
        return;
    g_autoptr(MuxPatch) patch = make_patch(output, on);
    g_autofree char *title = make_title(output, on);
    mux_device_model_request_patch(output->model, patch, title, 0);
    gtk_switch_set_active(GTK_SWITCH(output->toggle), output->on);
}

/* Returns the mark to show beside the on/off switch. If the output has several enable fields, that
 * is the most important of their marks. */
static MuxMark get_mark_for_output_enable_switch(const MuxOutput *output)
{
    MuxMark weakest = MUX_MARK_READ, strongest = MUX_MARK_UNKNOWN;
    for (size_t i = 0; i < output->route->n_blockers; i++) {
        const MuxBlocker *blocker = &output->route->blockers[i];
        const MuxMark mark = mux_device_model_get_field_mark(output->model, blocker->when.field);
        weakest = is_output_enable(blocker) ? MIN(weakest, mark) : weakest;
        strongest = MAX(strongest, mark);
    }
    return strongest >= MUX_MARK_PENDING ? strongest : weakest;
}

static void update_switch(MuxOutput *output)
{
    const bool blocked =
        trace_route(output->route, mux_device_model_get_expected_state(output->model)).n_blockers >
        0;
    const bool on = !blocked && output->mark != MUX_MARK_UNKNOWN;
    const bool shown = blocked || find_output_enable(output->route);
    if (!shown && gtk_widget_is_focus(output->toggle))
        gtk_widget_child_focus(gtk_widget_get_parent(GTK_WIDGET(output)), GTK_DIR_TAB_BACKWARD);
    if (shown != gtk_widget_get_child_visible(output->toggle)) {
        mux_widget_set_child_visible(output->toggle, shown);
        gtk_widget_queue_allocate(GTK_WIDGET(output));
    }
    mux_widget_set_class(GTK_WIDGET(output), "unknown", output->mark == MUX_MARK_UNKNOWN);
    if (on == output->on)
        return;
    output->on = on;
    gtk_switch_set_active(GTK_SWITCH(output->toggle), on);
    if (mux_widget_is_hovered_or_focused(output->toggle))
        update_hint(output);
}

/* Returns a note about the output that its crosspoints cannot show, such as why it is off. Free
 * it. */
static char *describe_output(const MuxOutput *output, const MuxRoute *route)
{
    const MuxState *state = mux_device_model_get_state(output->model);
    const MuxValue *source = route->chain[route->length - 1].value;
    if (mux_device_model_get_field_mark(output->model, output->route) == MUX_MARK_UNCOMMITTED)
        return g_strdup("not committed");
    if (route->n_blockers)
        return mux_route_describe_why_blocked(route);
    if (!route->chain[0].value)
        return g_strdup(mux_state_get_source(state, output->route) ? "prohibited" : "not known");
    if (output->mark == MUX_MARK_UNKNOWN)
        return g_strdup("may be off");
    if (output->route->is_set && !route->chain[0].value->code)
        return g_strdup("not connected");
    if (route->length == 1 || (source && !source->input))
        return g_strdup("");
    return g_strconcat(
        "from ", source ? mux_device_model_name_value(output->model, source) : "an unknown input",
        NULL);
}

/* Whether the row shows as text why it is blocked. The text is left out if the row's on/off switch
 * already shows the same thing, or if a pending change is turning the output on. It is then shown
 * only in the hint. */
static bool should_show_blocker_text(const MuxOutput *output)
{
    const MuxRoute *route = &output->trace;
    if (!route->n_blockers ||
        mux_device_model_get_field_mark(output->model, output->route) == MUX_MARK_UNCOMMITTED)
        return true;
    const bool repeats_switch = route->n_blockers == 1 && route->blockers[0] == output->usual_cause;
    return !output->on && !repeats_switch;
}

void mux_output_update(MuxOutput *output)
{
    g_return_if_fail(MUX_IS_OUTPUT(output));
    MuxDeviceModel *model = output->model;
    const MuxState *state = mux_device_model_get_state(model);
    const MuxRoute route = output->trace = trace_route(output->route, state);
    const MuxMark old_mark = output->mark;
    output->mark = get_mark_for_output_enable_switch(output);
    if (output->toggle)
        update_switch(output);

    const MuxValue *value = route.chain[0].value;
    g_autofree char *text = describe_output(output, &route);
    g_autofree char *summary = g_strdup_printf(
        "%s: %s (%s)%s%s", mux_device_model_name_field(model, output->route),
        value ? mux_device_model_name_value(model, value) : "unknown",
        mux_source_name(mux_state_get_source(state, output->route)), *text ? "; " : "", text);
    const bool showed_text = output->shows_text;
    output->shows_text = should_show_blocker_text(output);
    if (g_strcmp0(text, output->text) != 0 || output->mark != old_mark ||
        output->shows_text != showed_text)
        gtk_widget_queue_draw(GTK_WIDGET(output));
    if (g_strcmp0(summary, output->summary) != 0) {
        mux_widget_set_accessible_name(GTK_WIDGET(output), summary);
        g_free(output->summary);
        g_free(output->text);
        g_free(output->short_text);
        output->summary = g_steal_pointer(&summary);
        output->text = g_steal_pointer(&text);
        output->short_text = route.n_blockers > 1
                                 ? g_strdup_printf("%zu reasons; first: %s", route.n_blockers,
                                                   route.blockers[0]->why)
                                 : NULL;
    }
}

bool mux_output_may_block_input(MuxOutput *output, const MuxInput *input)
{
    g_return_val_if_fail(MUX_IS_OUTPUT(output), false);
    for (size_t i = 0; i < output->trace.n_blockers; i++) {
        const MuxInput *only = output->trace.blockers[i]->input;
        if (!only || only == input || !mux_route_find_crosspoint(output->route, only))
            return true;
    }
    return output->mark == MUX_MARK_UNKNOWN;
}

bool mux_output_is_muted(MuxOutput *output)
{
    g_return_val_if_fail(MUX_IS_OUTPUT(output) && output->trace.length, false);
    const MuxValue *source = output->trace.chain[output->trace.length - 1].value;
    return source && source->input && source->input->kind == MUX_KIND_NONE;
}

GtkWidget *mux_output_get_switch(MuxOutput *output)
{
    g_return_val_if_fail(MUX_IS_OUTPUT(output), NULL);
    return output->toggle && gtk_widget_get_child_visible(output->toggle) ? output->toggle : NULL;
}

static bool can_be_blocked(const MuxField *route, size_t depth)
{
    if (route->n_blockers > 0)
        return true;
    if (depth >= MUX_MAX_CHAIN)
        return false;
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxField *from = route->crosspoints[i].input->from;
        if (from && can_be_blocked(from, depth + 1))
            return true;
    }
    return false;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxOutput *output = MUX_OUTPUT(widget);
    const int height = gtk_widget_get_height(widget);
    const GdkRGBA dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM);
    int x = output->toggle ? SWITCH_WIDTH : 0;
    GTK_WIDGET_CLASS(mux_output_parent_class)->snapshot(widget, snapshot);
    if (output->mark >= MUX_MARK_PENDING) {
        mux_mark_paint(widget, snapshot, output->mark, &dim, (float)x + MUX_MARK_SIZE / 2.0F,
                       (float)height / 2, MUX_MARK_SIZE);
        x += MUX_MARK_SIZE + 4;
    }
    if (!output->shows_text)
        return;
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, output->text);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_width(layout, MAX(gtk_widget_get_width(widget) - x, 0) * PANGO_SCALE);
    pango_layout_set_height(layout, (height + 4) * PANGO_SCALE);
    const bool is_long = output->trace.n_blockers > 2 && pango_layout_is_wrapped(layout);
    if (output->short_text && (is_long || pango_layout_is_ellipsized(layout)))
        pango_layout_set_text(layout, output->short_text, -1);
    mux_paint_text(snapshot, layout, x, mux_paint_center_baseline(layout, 0, height), &dim);
}

/* Measures the widget's width. The natural width fits the longest possible note on one line, and
 * the minimum width fits it on two. */
static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const MuxOutput *output = MUX_OUTPUT(widget);
    if (orientation == GTK_ORIENTATION_VERTICAL)
        return;
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(widget, false);
    int text = 0;
    for (size_t i = 0; i < output->route->n_blockers; i++)
        text = MAX(text, mux_paint_set_text_and_get_width(layout, output->route->blockers[i].why));
    text += output->route->n_blockers > 1 ? mux_paint_set_text_and_get_width(layout, ", and 2 more")
                                          : 0;
    const int before = output->toggle ? SWITCH_WIDTH : 0;
    *minimum = before + CLAMP(text * 3 / 5, MIN_TEXT_WIDTH, MAX_TEXT_WIDTH);
    *natural = before + CLAMP(text, MIN_TEXT_WIDTH, MAX_TEXT_WIDTH);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    if (MUX_OUTPUT(widget)->toggle)
        mux_widget_place(MUX_OUTPUT(widget)->toggle, 0, 0, 0, height);
}

static void dispose(GObject *object)
{
    MuxOutput *output = MUX_OUTPUT(object);
    g_clear_pointer(&output->toggle, gtk_widget_unparent);
    g_clear_pointer(&output->summary, g_free);
    g_clear_pointer(&output->text, g_free);
    g_clear_pointer(&output->short_text, g_free);
    G_OBJECT_CLASS(mux_output_parent_class)->dispose(object);
}

static void mux_output_class_init(MuxOutputClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->snapshot = snapshot;
    widget->measure = measure;
    widget->size_allocate = size_allocate;
    gtk_widget_class_set_css_name(widget, "output");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_output_init(MuxOutput *output)
{
    mux_widget_on_hover_or_focus_changed(GTK_WIDGET(output), G_CALLBACK(update_hint), output);
}

GtkWidget *mux_output_new(MuxDeviceModel *model, const MuxField *route)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model) && route, NULL);
    MuxOutput *output = g_object_new(MUX_TYPE_OUTPUT, NULL);
    output->model = model;
    output->route = route;
    output->usual_cause = find_output_enable_shared_by_rows(route);
    if (can_be_blocked(route, 0)) {
        g_autofree char *name =
            g_strdup_printf("%s output", mux_device_model_name_field(model, route));
        output->toggle = g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL);
        mux_widget_set_accessible_name(output->toggle, name);
        gtk_widget_set_parent(output->toggle, GTK_WIDGET(output));
        g_signal_connect_swapped(output->toggle, "notify::active", G_CALLBACK(on_switched), output);
        mux_widget_on_hover_or_focus_changed(output->toggle, G_CALLBACK(update_hint), output);
    }
    return GTK_WIDGET(output);
}
