#include "adapters.h"

static MuxBus *open_adapter(const char *adapter, MuxCatalog *catalog, GError **error)
{
    mux_fail(error, MUX_ERROR_INPUT, "\"%s\" is not an adapter", adapter);
    return NULL;
}

const MuxConnector *mux_connector(void)
{
    static const MuxConnector connector = { .open = open_adapter };
    return &connector;
}
