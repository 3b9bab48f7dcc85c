#include "bench/findings.h"

#include "base/json.h"

static void free_finding(void *data)
{
    MuxFinding *finding = data;
    g_free(finding->subject);
    g_free(finding->value);
    g_free(finding->text);
    g_free(finding);
}

MuxVerification *mux_verification_new(void)
{
    MuxVerification *verification = g_new0(MuxVerification, 1);
    verification->findings = g_ptr_array_new_with_free_func(free_finding);
    return verification;
}

void mux_verification_free(MuxVerification *verification)
{
    if (!verification)
        return;
    g_ptr_array_unref(verification->findings);
    g_free(verification);
}

const char *mux_finding_kind_name(MuxFindingKind kind)
{
    static const char *const names[] = {
        [MUX_FINDING_ANSWER] = "answer",   [MUX_FINDING_IDENTITY] = "identity",
        [MUX_FINDING_LIMIT] = "limit",     [MUX_FINDING_ALARM] = "alarm",
        [MUX_FINDING_SETTING] = "setting",
    };
    return names[kind];
}

const char *mux_finding_result_name(MuxFindingResult result)
{
    static const char *const names[] = {
        [MUX_RESULT_PASSED] = "passed",
        [MUX_RESULT_FAILED] = "failed",
        [MUX_RESULT_NOT_CHECKED] = "not_checked",
    };
    return names[result];
}

void mux_verification_add_json(const MuxVerification *verification, GString *json)
{
    mux_json_add_flag(json, "passed", verification->has_passed);
    mux_json_open(json, "counts", '{');
    for (MuxFindingResult result = MUX_RESULT_PASSED; result < MUX_N_FINDING_RESULTS; result++)
        mux_json_add_int(json, mux_finding_result_name(result),
                         (int64_t)verification->counts[result]);
    mux_json_close(json, '}');
    mux_json_open(json, "checks", '[');
    for (size_t i = 0; i < verification->findings->len; i++) {
        const MuxFinding *finding = verification->findings->pdata[i];
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "result", mux_finding_result_name(finding->result));
        mux_json_add_text(json, "kind", mux_finding_kind_name(finding->kind));
        mux_json_add_text(json, "subject", finding->subject);
        mux_json_add_text(json, "value", finding->value);
        mux_json_add_text(json, "text", finding->text);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}
