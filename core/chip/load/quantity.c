/* Loads the key "set_by" of a control field. It lets the user set the field by a physical amount,
 * such as a maximum current, from which the field's code is calculated. */
#include "chip/quantity.h"
#include "chip/load/loader.h"
#include "chip/values.h"

#include <math.h>

static double read_positive_number(MuxLoader *loader, const MuxYaml *node)
{
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return INFINITY;
    char *end = NULL;
    const double number = g_ascii_strtod(node->text, &end);
    if (*end || !isfinite(number) || number <= 0)
        mux_loader_fail(loader, node, "\"%s\" is not a number above 0\nWrite it as 6 or 0.25.",
                        node->text);
    return number;
}

void mux_load_quantity(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    if (!node || !mux_loader_check_keys(
                     loader, node, MUX_WORDS("id", "label", "unit", "dividend", "saturates_at")))
        return;
    if (field->values->has_gaps || field->values->n_named) {
        mux_loader_fail(loader, node,
                        "\"set_by\" works only on a field that is a plain number, with no list of "
                        "values and no range\n"
                        "Remove the field's \"values\" and \"range\".");
        return;
    }
    const MuxYaml *id = mux_loader_get_required_node(loader, node, "id", "max_current");
    if (!mux_loader_expect_node_kind(loader, id, MUX_YAML_SCALAR))
        return;

    MuxQuantity *quantity = mux_loader_alloc(loader, 1, sizeof *quantity);
    quantity->id = mux_loader_read_id(loader, id, id->text);
    quantity->label = mux_loader_read_label(loader, node, quantity->id);
    quantity->unit = mux_loader_get_text(loader, node, "unit");
    quantity->dividend = read_positive_number(
        loader, mux_loader_get_required_node(loader, node, "dividend", "1000"));
    quantity->saturates_at =
        read_positive_number(loader, mux_loader_get_node(node, "saturates_at"));
    field->values->quantity = quantity;
}
