#include "board/board-page.h"

#include "board/board-matrix.h"
#include "board/route-hint.h"
#include "common/mark.h"
#include "common/paint.h"
#include "common/widgets.h"
#include "matrix/matrix.h"
#include "picture/picture.h"

/* These sizes, in pixels, give the height that the matrix asks for. The board's picture gets the
 * remaining height. */
#define HEADINGS_HEIGHT 56
#define ROOMY_ROW 32
#define TIGHT_ROW 22
#define MAX_ROOMY_ROWS 7
#define MAX_MATRIX_HEIGHT 410

struct _MuxBoardPage {
    GtkBox parent;
    MuxBoardModel *model;
    MuxShownDevices *devices;
    GtkWidget *tools;
    GtkWidget *name, *file, *mark, *source, *notice;
    GtkWidget *picture, *scroller, *advice;
    MuxHintLines *hint;
    GtkWidget *matrix;     /* NULL if the board has no connectors */
    MuxBoard *board;       /* the board for which the matrix was last updated */
    char *key;             /* from mux_board_matrix_make_layout_cache_key */
    MuxRouteCell *pointed; /* or NULL */
};

G_DEFINE_FINAL_TYPE(MuxBoardPage, mux_board_page, GTK_TYPE_BOX)

/* Pointing */

/* Returns the signal path that carries this route at present, or NULL if the route is not made. */
static const MuxSignalPath *find_current_signal_path(MuxBoardPage *self, MuxBoardRoute route)
{
    guint index;
    if (!route.input || !g_ptr_array_find(self->board->outputs, route.output, &index))
        return NULL;
    const GPtrArray *paths = mux_board_model_get_signals_at_output(self->model, index)->paths;
    for (guint i = 0; i < paths->len; i++) {
        const MuxSignalPath *path = paths->pdata[i];
        if (path->input == route.input)
            return path;
    }
    return NULL;
}

static void update_hint(MuxBoardPage *self)
{
    MuxPicture *picture = MUX_PICTURE(self->picture);
    MuxBoardRoute route;
    if (!self->pointed || !mux_route_cell_get_route(self->pointed, &route)) {
        mux_hint_lines_show(self->hint, "", "");
        mux_picture_highlight_hovered_route(picture, NULL, NULL);
        return;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxRoutePlan) plan = mux_board_model_plan(self->model, route, &error);
    const bool shows_plan = plan && mux_board_model_is_editable(self->model);
    const MuxSignalPath *path =
        shows_plan ? plan->paths->pdata[0] : find_current_signal_path(self, route);
    mux_route_hint_show(self->hint, self->model, self->pointed, plan, path, error);
    mux_picture_highlight_hovered_route(picture, path, shows_plan ? plan->disturbed : NULL);
}

static void on_cell_hovered(MuxBoardPage *self, GtkWidget *cell)
{
    if (mux_widget_is_hovered_or_focused(cell))
        self->pointed = MUX_ROUTE_CELL(cell);
    else if (self->pointed == MUX_ROUTE_CELL(cell))
        self->pointed = NULL;
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        update_hint(self);
}

/* The functions below update the page when the model changes */

static void update_heading(MuxBoardPage *self)
{
    static const char *const sources[] = {
        [MUX_SOURCE_UNKNOWN] = "The board's routes are not known",
        [MUX_SOURCE_POWER_ON] = "Power-on values assumed",
        [MUX_SOURCE_REMEMBERED] = "Assumed to hold what was sent earlier",
        [MUX_SOURCE_SENT] = "Sent, but not read back",
        [MUX_SOURCE_READ] = "Read back from the chips",
    };
    const MuxBoard *board = self->board;
    const MuxSource usual = mux_board_model_get_most_common_value_source(self->model);
    const char *when = mux_board_model_describe_past_moment(self->model);
    g_autofree char *file = board->path ? g_filename_display_basename(board->path) : NULL;
    g_autofree char *past = when ? g_strdup_printf("As it was %s", when) : NULL;
    mux_label_set_text_or_hide(GTK_LABEL(self->name), board->name ? board->name : "Board");
    mux_label_set_text_or_hide(GTK_LABEL(self->file), file);
    mux_mark_icon_set(MUX_MARK_ICON(self->mark), mux_mark_from_source(usual), self->matrix != NULL);
    mux_label_set_text_or_hide(GTK_LABEL(self->source), self->matrix ? sources[usual] : NULL);
    mux_label_set_text_or_hide(GTK_LABEL(self->notice), past);
    mux_widget_set_class(GTK_WIDGET(self), "past", when != NULL);
}

static int choose_matrix_height(MuxBoardPage *self)
{
    const int n_rows = (int)self->board->outputs->len;
    const int rows = MAX(MIN(n_rows, MAX_ROOMY_ROWS) * ROOMY_ROW, n_rows * TIGHT_ROW);
    return mux_paint_scale_for_font(GTK_WIDGET(self),
                                    MIN(HEADINGS_HEIGHT + rows, MAX_MATRIX_HEIGHT));
}

/* Rebuilds the matrix, but only if the board's connectors have changed. A needless rebuild, as when
 * another program adds a device, could lose the user's click or focus. */
static void rebuild_matrix_if_board_changed(MuxBoardPage *self, MuxBoard *board)
{
    g_autoptr(MuxBoard) old = self->board;
    self->board = mux_board_ref(board);
    g_autofree char *old_key = self->key;
    self->key = mux_board_matrix_make_layout_cache_key(board);
    if (g_strcmp0(old_key, self->key) == 0)
        return;
    const bool has_connectors = board->inputs->len && board->outputs->len;
    self->pointed = NULL;
    self->matrix = has_connectors
                       ? mux_board_matrix_new(self->model, G_CALLBACK(on_cell_hovered), self)
                       : NULL;
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->scroller), self->matrix);
    if (has_connectors)
        mux_matrix_set_natural_height(MUX_MATRIX(self->matrix), choose_matrix_height(self));
    gtk_widget_set_visible(self->scroller, has_connectors);
    gtk_widget_set_visible(GTK_WIDGET(self->hint), has_connectors);
    gtk_widget_set_visible(self->advice, !has_connectors);
}

static void build_page(MuxBoardPage *self);

static void update_page(MuxBoardPage *self)
{
    MuxBoard *board = mux_board_model_get_board(self->model);
    if (!self->picture)
        build_page(self);
    if (board != self->board)
        rebuild_matrix_if_board_changed(self, board);
    update_heading(self);
    if (self->matrix)
        mux_board_matrix_update(self->matrix, self->model);
    mux_picture_show(MUX_PICTURE(self->picture), board,
                     mux_board_model_get_shown_devices(self->model));
    update_hint(self);
}

/* Building */

/* Adds a label that shrinks in a narrow window. */
static GtkWidget *add_label(GtkBox *heading, const char *classes)
{
    GtkWidget *label = mux_label_new(NULL, classes);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(heading, label);
    return label;
}

/* Fills the button's menu. Building a menu is slow, so this runs only at the first click. */
static void fill_menu(GtkMenuButton *button, void *data)
{
    if (gtk_menu_button_get_menu_model(button))
        return;
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append(menu, "_Edit the Board…", "win.edit-board");
    g_menu_append(menu, "Export Picture as _SVG…", "win.export-picture::svg");
    g_menu_append(menu, "Export Picture as _PNG…", "win.export-picture::png");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GtkWidget *new_heading(MuxBoardPage *self)
{
    GtkBox *heading = g_object_new(GTK_TYPE_BOX, "css-name", "deviceheading", "spacing", 6, NULL);
    self->name = add_label(heading, "heading");
    self->file = add_label(heading, "dim-label");
    GtkMenuButton *menu = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic",
                                       "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_menu_button_set_create_popup_func(menu, fill_menu, NULL, NULL);
    mux_menu_button_set_accessible_name(menu, "Board menu");
    gtk_box_append(heading, GTK_WIDGET(menu));
    self->mark = mux_mark_icon_new();
    gtk_box_append(heading, self->mark);
    self->source = add_label(heading, "small dim-label");
    self->notice = add_label(heading, "badge notice");
    gtk_box_append(heading, g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
    if (self->tools)
        gtk_box_append(heading, self->tools);
    return GTK_WIDGET(heading);
}

static GtkWidget *new_no_connectors_advice(void)
{
    GtkBox *box =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(box), "board-advice");
    gtk_box_append(box, mux_label_new("This board has no connectors yet", "heading"));
    gtk_box_append(
        box, mux_paragraph_new(
                 "In a board file, name the board's inputs, its outputs and the links between its "
                 "chips. One click here then routes a signal through all the chips.",
                 "dim-label"));
    gtk_box_append(box, mux_label_new("inputs:\n  camera: {to: front.video1}\n"
                                      "outputs:\n  monitor: {from: main.out1}\n"
                                      "links:\n  - {from: front.out1, to: main.comp1}",
                                      "monospace small dim-label"));
    GtkBox *buttons = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(buttons, g_object_new(GTK_TYPE_BUTTON, "label", "Edit the Board…", "action-name",
                                         "win.edit-board", NULL));
    gtk_box_append(buttons, g_object_new(GTK_TYPE_BUTTON, "label", "Open the File in an Editor",
                                         "action-name", "win.open-board-in-editor", NULL));
    gtk_box_append(box, GTK_WIDGET(buttons));
    return GTK_WIDGET(box);
}

static void on_device_activated(MuxBoardPage *self, const MuxDevice *device)
{
    mux_shown_devices_select(self->devices, device);
}

static void build_page(MuxBoardPage *self)
{
    self->picture = mux_picture_new();
    gtk_widget_set_vexpand(self->picture, TRUE);
    g_signal_connect_swapped(self->picture, "device-activated", G_CALLBACK(on_device_activated),
                             self);
    self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "propagate-natural-height", TRUE,
                                  "focusable", FALSE, NULL);
    self->advice = new_no_connectors_advice();
    self->hint = mux_hint_lines_new_blank(
        MUX_ROUTE_HINT_LINES,
        "Point at a crosspoint to see its path, and what a click would send.");
    GtkWidget *const parts[] = { new_heading(self), self->picture, self->advice, self->scroller,
                                 GTK_WIDGET(self->hint) };
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        gtk_box_append(GTK_BOX(self), parts[i]);
}

void mux_board_page_focus_matrix(MuxBoardPage *self)
{
    g_return_if_fail(MUX_IS_BOARD_PAGE(self));
    if (!self->matrix)
        return;
    gtk_root_set_focus(gtk_widget_get_root(self->matrix), NULL);
    gtk_widget_child_focus(self->matrix, GTK_DIR_TAB_FORWARD);
}

static void finalize(GObject *object)
{
    MuxBoardPage *self = MUX_BOARD_PAGE(object);
    g_clear_object(&self->tools);
    mux_board_unref(self->board);
    g_free(self->key);
    G_OBJECT_CLASS(mux_board_page_parent_class)->finalize(object);
}

static void mux_board_page_class_init(MuxBoardPageClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    /* Use the same CSS name as a chip's page, so that both pages look alike. */
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "deviceview");
}

static void mux_board_page_init(MuxBoardPage *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "view");
    gtk_widget_add_css_class(GTK_WIDGET(self), "board");
}

MuxBoardPage *mux_board_page_new(MuxBoardModel *model, MuxShownDevices *devices, GtkWidget *tools)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(model) && MUX_IS_SHOWN_DEVICES(devices), NULL);
    MuxBoardPage *self = g_object_new(MUX_TYPE_BOARD_PAGE, NULL);
    self->model = model;
    self->devices = devices;
    self->tools = tools ? g_object_ref_sink(tools) : NULL;
    mux_widget_update_on_signal_while_shown(self, model, "changed", G_CALLBACK(update_page));
    return self;
}
