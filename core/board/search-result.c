#include "board/search-result.h"

void mux_route_plan_free(MuxRoutePlan *plan)
{
    if (!plan)
        return;
    g_ptr_array_unref(plan->changes);
    g_ptr_array_unref(plan->paths);
    g_ptr_array_unref(plan->disturbed);
    g_free(plan);
}
