/* Every kind of adapter, behind the one interface that the core declares. */
#pragma once

#include "bus/connector.h"

const MuxConnector *mux_connector(void);
