#include "adapters.h"

#include "sim/sim.h"

static MuxBus *open_adapter(const char *adapter, MuxCatalog *catalog, GError **error)
{
    if (g_ascii_strcasecmp(adapter, "sim") == 0)
        return mux_sim_open(catalog, error);
    mux_fail(error, MUX_ERROR_INPUT, "\"%s\" is not an adapter", adapter);
    return NULL;
}

const MuxConnector *mux_connector(void)
{
    static const MuxConnector connector = { .open = open_adapter };
    return &connector;
}
