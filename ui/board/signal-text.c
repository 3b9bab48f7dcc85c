#include "board/signal-text.h"

char *mux_signal_text_name_inputs(const MuxOutputSignals *signals)
{
    g_return_val_if_fail(signals, NULL);
    g_autoptr(GPtrArray) inputs = mux_output_signals_list_inputs(signals);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < inputs->len; i++) {
        const MuxBoardInput *input = inputs->pdata[i];
        g_string_append_printf(text, "%s%s", i ? " + " : "", input->label);
    }
    return g_string_free(text, !text->len);
}

char *mux_signal_text_describe_disturbed(MuxBoardModel *model, const MuxRoutePlan *plan)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(model) && plan, NULL);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < plan->disturbed->len; i++) {
        const MuxBoardOutput *output = plan->disturbed->pdata[i];
        g_autoptr(MuxOutputSignals) before = mux_board_model_predict_output(model, NULL, output);
        g_autoptr(MuxOutputSignals) after = mux_board_model_predict_output(model, plan, output);
        g_autofree char *old = mux_signal_text_name_inputs(before);
        g_autofree char *new = mux_signal_text_name_inputs(after);
        if (i)
            g_string_append(text, i + 1 < plan->disturbed->len ? ", " : ", and ");
        if (old && new)
            g_string_append_printf(text, "%s changes from %s to %s", output->label, old, new);
        else if (old)
            g_string_append_printf(text, "%s loses %s", output->label, old);
        else
            g_string_append_printf(text, "%s may change", output->label);
    }
    return g_string_free(text, FALSE);
}
