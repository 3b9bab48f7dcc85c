/* Works out which signal each output of the board carries. It does so three times: for the shown
 * chip states, for the states after the pending changes, and for the states that the failed changes
 * would have given. A crosspoint is drawn as pending if the second result differs from the first,
 * and as failed if the third does. Polls update the devices many times a second, so this work is
 * done only when a widget asks for it. */
#include "model/board-model.h"

#include "chip/route.h"
#include "model/properties.h"

typedef enum { VIEW_SHOWN, VIEW_PENDING, VIEW_FAILED, N_VIEWS } ViewKind;

typedef struct {
    GPtrArray *matched;
    GPtrArray *signals; /* a list of MuxOutputSignals, for each output */
} View;

struct _MuxBoardModel {
    GObject parent;
    MuxShownDevices *devices;
    MuxEditor *editor;
    MuxMessages *messages;
    MuxBoard *board, *empty_board;
    bool has_news;       /* true if a device has changed since the last "changed" signal */
    View views[N_VIEWS]; /* each view is computed when it is first needed */
};

G_DEFINE_FINAL_TYPE(MuxBoardModel, mux_board_model, G_TYPE_OBJECT)

/* Tracing */

/* Returns the state that the device would have after its pending writes, or after its failed
 * writes, as `kind` says. Returns NULL if that equals the shown state. */
static const MuxState *get_pending_or_failed_state(MuxDeviceModel *model, ViewKind kind)
{
    if (kind == VIEW_FAILED)
        return mux_device_model_get_state_of_failed_write(model);
    const MuxState *outcome = mux_device_model_get_expected_state(model);
    return kind == VIEW_PENDING && outcome != mux_device_model_get_state(model) ? outcome : NULL;
}

static bool has_pending_or_failed_changes(const MuxBoardModel *self, ViewKind kind)
{
    MuxDeviceModel *model;
    for (guint i = 0; (model = mux_shown_devices_get(self->devices, i)); i++) {
        if (get_pending_or_failed_state(model, kind))
            return true;
    }
    return false;
}

static GPtrArray *copy_board_devices_for_view(const MuxBoardModel *self, ViewKind kind)
{
    g_autoptr(GPtrArray) devices = mux_devices_new();
    MuxDeviceModel *model;
    for (guint i = 0; (model = mux_shown_devices_get(self->devices, i)); i++) {
        MuxDevice *shown = mux_device_model_get_shown_device(model);
        const MuxState *state = get_pending_or_failed_state(model, kind);
        MuxDevice *device = state ? mux_device_copy(shown) : mux_device_ref(shown);
        if (state) {
            mux_state_free(device->state);
            device->state = mux_state_copy(state);
        }
        g_ptr_array_add(devices, device);
    }
    return mux_board_copy_devices_with_states(self->board, devices);
}

static void free_output_signals(void *signals)
{
    mux_output_signals_free(signals);
}

static void trace_outputs_for_view(MuxBoardModel *self, ViewKind kind)
{
    View *view = &self->views[kind];
    view->matched = copy_board_devices_for_view(self, kind);
    view->signals = g_ptr_array_new_with_free_func(free_output_signals);
    for (guint i = 0; i < self->board->outputs->len; i++) {
        const MuxBoardOutput *output = self->board->outputs->pdata[i];
        g_ptr_array_add(view->signals, mux_board_trace_signals_at_output(self->board, view->matched,
                                                                         output->from));
    }
}

static const View *get_view(MuxBoardModel *self, ViewKind kind)
{
    View *view = &self->views[kind], *shown = &self->views[VIEW_SHOWN];
    if (!shown->matched)
        trace_outputs_for_view(self, VIEW_SHOWN);
    if (view->matched)
        return view;
    if (has_pending_or_failed_changes(self, kind))
        trace_outputs_for_view(self, kind);
    else
        *view = (View){ .matched = g_ptr_array_ref(shown->matched),
                        .signals = g_ptr_array_ref(shown->signals) };
    return view;
}

static void clear_views(MuxBoardModel *self)
{
    for (size_t i = 0; i < N_VIEWS; i++) {
        g_clear_pointer(&self->views[i].signals, g_ptr_array_unref);
        g_clear_pointer(&self->views[i].matched, g_ptr_array_unref);
    }
}

/* The getters that the widgets use */

MuxBoard *mux_board_model_get_board(MuxBoardModel *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self), NULL);
    return self->board;
}

GPtrArray *mux_board_model_get_shown_devices(MuxBoardModel *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self), NULL);
    return get_view(self, VIEW_SHOWN)->matched;
}

const char *mux_board_model_describe_past_moment(MuxBoardModel *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self), NULL);
    MuxDeviceModel *any = mux_shown_devices_get(self->devices, 0);
    return any ? mux_device_model_describe_past_moment(any) : NULL;
}

bool mux_board_model_is_editable(MuxBoardModel *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self), false);
    return !mux_shown_devices_explain_board_read_only(self->devices);
}

const MuxOutputSignals *mux_board_model_get_signals_at_output(MuxBoardModel *self, size_t output)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self) && output < self->board->outputs->len, NULL);
    return get_view(self, VIEW_SHOWN)->signals->pdata[output];
}

MuxSource mux_board_model_get_most_common_value_source(MuxBoardModel *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self), MUX_SOURCE_UNKNOWN);
    size_t counts[MUX_SOURCE_READ + 1] = { 0 };
    for (guint i = 0; i < self->board->outputs->len; i++)
        counts[mux_board_model_get_signals_at_output(self, i)->source]++;
    MuxSource usual = MUX_SOURCE_UNKNOWN;
    for (MuxSource source = usual; source <= MUX_SOURCE_READ; source++)
        usual = counts[source] > counts[usual] ? source : usual;
    return usual;
}

/* How far an input's signal gets towards an output: unknown, not selected, selected but blocked, or
 * arriving. */
typedef enum { REACH_UNKNOWN, REACH_NOT_MADE, REACH_BLOCKED, REACH_ARRIVES } SignalProgress;

/* Returns whether the signal of `input` reaches the output, is blocked, or is not selected. A NULL
 * `input` stands for the matrix's column "none". That column counts as reaching the output if no
 * board input is routed to it. */
static SignalProgress find_whether_input_reaches_output(const MuxOutputSignals *signals,
                                                        const MuxBoardInput *input)
{
    if (signals->source == MUX_SOURCE_UNKNOWN)
        return REACH_UNKNOWN;
    SignalProgress reach = input ? REACH_NOT_MADE : REACH_ARRIVES;
    for (guint i = 0; i < signals->paths->len; i++) {
        const MuxSignalPath *path = signals->paths->pdata[i];
        if (!input && path->input)
            return REACH_NOT_MADE;
        if (input && path->input == input)
            reach = MAX(reach, path->is_blocked ? REACH_BLOCKED : REACH_ARRIVES);
    }
    return reach;
}

static bool has_signal(const MuxOutputSignals *signals)
{
    g_autoptr(GPtrArray) inputs = mux_output_signals_list_inputs(signals);
    return inputs->len > 0;
}

/* Whether the crosspoint should be marked as changing. If one input replaces another, only the new
 * input is marked. */
static bool should_mark_crosspoint_as_changing(const MuxOutputSignals *now,
                                               const MuxOutputSignals *then,
                                               const MuxBoardInput *input)
{
    if (now == then)
        return false;
    const SignalProgress before = find_whether_input_reaches_output(now, input),
                         after = find_whether_input_reaches_output(then, input);
    const bool goes_silent = after != REACH_UNKNOWN && has_signal(now) && !has_signal(then);
    if (!input && goes_silent)
        return true;
    return after >= REACH_BLOCKED && after > before;
}

static MuxDeviceModel *find_device_model(const MuxBoardModel *self, const MuxBoardDevice *device)
{
    MuxDeviceModel *model;
    for (guint i = 0; (model = mux_shown_devices_get(self->devices, i)); i++) {
        if (mux_device_is_same(mux_device_model_get_shown_device(model), device->device))
            break;
    }
    return model;
}

/* Whether a write to a chip on the path has failed. That counts even if the route's own byte was
 * acknowledged, and only a later byte got a NACK. */
static bool path_has_failed_write(const MuxBoardModel *self, const MuxSignalPath *path)
{
    for (guint i = 0; i < path->hops->len; i++) {
        const MuxSignalHop *hop = &g_array_index(path->hops, MuxSignalHop, i);
        MuxDeviceModel *model = find_device_model(self, hop->at.device);
        if (!model || !mux_device_model_get_state_of_failed_write(model))
            continue;
        const MuxField *route = mux_chip_find_field(mux_device_model_get_shown_device(model)->chip,
                                                    hop->at.route->id, NULL);
        const MuxCrosspoint *crosspoint =
            route && route->block ? mux_route_parse_crosspoint(route, hop->input->id, NULL) : NULL;
        if (crosspoint &&
            mux_device_model_get_crosspoint_mark(model, crosspoint) == MUX_MARK_FAILED)
            return true;
    }
    return false;
}

static MuxMark find_crosspoint_mark(MuxBoardModel *self, size_t output, const MuxBoardInput *input)
{
    const MuxOutputSignals *now = mux_board_model_get_signals_at_output(self, output);
    if (should_mark_crosspoint_as_changing(
            now, get_view(self, VIEW_PENDING)->signals->pdata[output], input))
        return MUX_MARK_PENDING;
    if (should_mark_crosspoint_as_changing(now, get_view(self, VIEW_FAILED)->signals->pdata[output],
                                           input))
        return MUX_MARK_FAILED;
    if (input) {
        for (guint i = 0; i < now->paths->len; i++) {
            const MuxSignalPath *path = now->paths->pdata[i];
            if (path->input == input && path_has_failed_write(self, path))
                return MUX_MARK_FAILED;
        }
    }
    return mux_mark_from_source(now->source);
}

MuxCrosspointAppearance mux_board_model_get_crosspoint_appearance(MuxBoardModel *self,
                                                                  size_t output,
                                                                  const MuxBoardInput *input)
{
    const SignalProgress reach = find_whether_input_reaches_output(
        mux_board_model_get_signals_at_output(self, output), input);
    const MuxMark mark = find_crosspoint_mark(self, output, input);
    return (MuxCrosspointAppearance){
        .mark = mark,
        .made = reach >= REACH_BLOCKED,
        .off = reach == REACH_BLOCKED,
        .muted = reach == REACH_ARRIVES && !input,
        .exception =
            mark != mux_mark_from_source(mux_board_model_get_most_common_value_source(self)),
    };
}

/* Returns the reason why no signal leaves the chip output `at`, or NULL. Free the result. */
static char *explain_why_route_is_blocked(const GPtrArray *matched, MuxChipOutput at)
{
    const MuxDevice *device = matched->pdata[at.device->index];
    const char *name = mux_device_get_title(device);
    if (device->held_by)
        return g_strconcat(name, device->is_unpowered ? " has no power" : " is in reset", NULL);
    MuxRoute route;
    mux_route_trace(at.route, device->state, &route);
    return route.n_blockers ? g_strdup_printf("%s: %s", name, route.blockers[0]->why) : NULL;
}

/* Returns the reason why this path carries no board input to its output, or NULL. Free the
 * result. */
static char *describe_path(const GPtrArray *matched, const MuxSignalPath *path)
{
    if (!path->hops->len)
        return NULL;
    const MuxSignalHop *hops = &g_array_index(path->hops, MuxSignalHop, 0);
    for (guint i = 0; i < path->hops->len; i++) {
        const MuxDevice *device = matched->pdata[hops[i].at.device->index];
        const bool explains = path->input ? path->is_blocked : device->held_by != NULL;
        char *cause = explains ? explain_why_route_is_blocked(matched, hops[i].at) : NULL;
        if (cause)
            return cause;
    }
    if (path->input)
        return NULL;
    const MuxDevice *first = matched->pdata[hops->at.device->index];
    return g_strdup_printf("from %s %s", mux_device_get_title(first),
                           mux_device_get_label(first, hops->input->id, hops->input->label));
}

char *mux_board_model_describe_output(MuxBoardModel *self, size_t output)
{
    const MuxOutputSignals *signals = mux_board_model_get_signals_at_output(self, output);
    const GPtrArray *matched = mux_board_model_get_shown_devices(self);
    const MuxBoardOutput *connector = self->board->outputs->pdata[output];
    const MuxDevice *last = matched->pdata[connector->from.device->index];
    if (last->held_by)
        return explain_why_route_is_blocked(matched, connector->from);
    if (signals->source == MUX_SOURCE_UNKNOWN)
        return g_strdup("not known");
    for (guint i = 0; i < signals->paths->len; i++) {
        char *text = describe_path(matched, signals->paths->pdata[i]);
        if (text)
            return text;
    }
    return g_strdup("");
}

/* The functions below plan and send routes */

MuxRoutePlan *mux_board_model_plan(MuxBoardModel *self, MuxBoardRoute route, GError **error)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self) && route.output, NULL);
    g_autoptr(GArray) routes = g_array_new(FALSE, FALSE, sizeof(MuxBoardRoute));
    g_array_append_val(routes, route);
    return mux_board_plan_routes(self->board, get_view(self, VIEW_PENDING)->matched, routes, true,
                                 error);
}

MuxOutputSignals *mux_board_model_predict_output(MuxBoardModel *self, const MuxRoutePlan *plan,
                                                 const MuxBoardOutput *output)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(self) && output, NULL);
    g_autoptr(GPtrArray) matched = mux_devices_copy(get_view(self, VIEW_PENDING)->matched);
    if (plan) {
        for (guint i = 0; i < plan->changes->len; i++) {
            const MuxChange *change = plan->changes->pdata[i];
            MuxDevice *device = mux_devices_find(matched, &change->device->path);
            g_autoptr(MuxState) before = device->state;
            device->state = mux_patch_get_resulting_state(change->patch, before);
        }
    }
    return mux_board_trace_signals_at_output(self->board, matched, output->from);
}

/* Returns a MuxBoardRoute for each of `texts`. Unref it. */
static GArray *parse_routes(const MuxBoard *board, const char *const *texts, GError **error)
{
    g_autoptr(GArray) routes = g_array_new(FALSE, FALSE, sizeof(MuxBoardRoute));
    for (size_t i = 0; texts[i]; i++) {
        MuxBoardRoute route;
        if (!mux_board_parse_route(board, texts[i], &route, error))
            return NULL;
        g_array_append_val(routes, route);
    }
    return g_steal_pointer(&routes);
}

/* Returns "monitor: Blu-ray". Free the result. */
static char *make_title(const GArray *routes)
{
    GString *title = g_string_new(NULL);
    for (guint i = 0; i < routes->len; i++) {
        const MuxBoardRoute *route = &g_array_index(routes, MuxBoardRoute, i);
        g_string_append_printf(title, "%s%s: %s", i ? ", " : "", route->output->label,
                               route->input ? route->input->label : "none");
    }
    return g_string_free(title, FALSE);
}

void mux_board_model_send_or_stage_routes(MuxBoardModel *self, const char *const *texts,
                                          bool may_disturb)
{
    g_return_if_fail(MUX_IS_BOARD_MODEL(self) && texts && texts[0]);
    mux_shown_devices_refresh(self->devices);
    const char *lock = mux_shown_devices_explain_board_read_only(self->devices);
    if (lock) {
        mux_messages_notify(self->messages, "Nothing was sent: %s", lock);
        return;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) routes = parse_routes(self->board, texts, &error);
    g_autoptr(MuxRoutePlan) plan =
        routes ? mux_board_plan_routes(self->board, get_view(self, VIEW_PENDING)->matched, routes,
                                       may_disturb, &error)
               : NULL;
    /* If the route is to be sent at once, do not refuse it here, but let the bench decide. The
     * bench reads the chips first, so it may find a path where the window finds none. */
    const bool is_staging = mux_editor_is_staging(self->editor);
    if (!routes || (is_staging && !plan)) {
        mux_messages_report_error(self->messages, error);
        return;
    }
    if (is_staging && !plan->changes->len) {
        mux_messages_notify(self->messages, "Nothing was staged: that route is made already");
        return;
    }
    g_autofree char *title = make_title(routes);
    g_autoptr(GPtrArray) none = mux_changes_new();
    mux_editor_send_or_stage_edit(self->editor, &(MuxEdit){ .changes = plan ? plan->changes : none,
                                                            .title = title,
                                                            .routes = texts,
                                                            .may_disturb = may_disturb });
}

/* The functions below update the model when the devices change */

static void record_device_change(MuxBoardModel *self)
{
    self->has_news = true;
}

static void on_device_added(MuxBoardModel *self, MuxDeviceModel *model)
{
    mux_signal_connect(self, model, "changed", G_CALLBACK(record_device_change));
}

static void on_devices_refreshed(MuxBoardModel *self)
{
    MuxBoard *shown = mux_shown_devices_get_board(self->devices);
    MuxBoard *board = shown ? shown : self->empty_board;
    if (board == self->board && !self->has_news)
        return;
    self->has_news = false;
    clear_views(self);
    g_autoptr(MuxBoard) old = self->board;
    self->board = mux_board_ref(board);
    g_signal_emit_by_name(self, "changed");
}

static void finalize(GObject *object)
{
    MuxBoardModel *self = MUX_BOARD_MODEL(object);
    clear_views(self);
    mux_board_unref(self->board);
    mux_board_unref(self->empty_board);
    G_OBJECT_CLASS(mux_board_model_parent_class)->finalize(object);
}

static void mux_board_model_class_init(MuxBoardModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
}

static void mux_board_model_init(MuxBoardModel *self)
{
    self->empty_board = mux_board_new();
    self->board = mux_board_ref(self->empty_board);
}

MuxBoardModel *mux_board_model_new(MuxShownDevices *devices, MuxEditor *editor,
                                   MuxMessages *messages)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(devices) && MUX_IS_EDITOR(editor), NULL);
    MuxBoardModel *self = g_object_new(MUX_TYPE_BOARD_MODEL, NULL);
    self->devices = devices;
    self->editor = editor;
    self->messages = messages;
    mux_signal_connect(self, devices, "added", G_CALLBACK(on_device_added));
    mux_signal_connect(self, devices, "items-changed", G_CALLBACK(record_device_change));
    mux_signal_connect(self, devices, "changed", G_CALLBACK(on_devices_refreshed));
    return self;
}
