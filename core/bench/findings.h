/* The results of mux_bench_verify, with one finding for each check. This file has only the data
 * types and their names. */
#pragma once

#include "base/error.h"

typedef enum {
    MUX_VERIFY_STRICT = 1 << 0, /* the unit fails if any check could not be made */
    MUX_VERIFY_CLEAR = 1 << 1,  /* also read the registers whose flags are cleared by a read */
    MUX_VERIFY_MERGE = 1 << 2,  /* compare only the fields that the preset names */
    MUX_VERIFY_LABELS = 1 << 3, /* use labels instead of ids in each finding's subject and text */
} MuxVerifyFlags;

typedef enum {
    MUX_FINDING_ANSWER,
    MUX_FINDING_IDENTITY,
    MUX_FINDING_LIMIT,
    MUX_FINDING_ALARM,
    MUX_FINDING_SETTING,
} MuxFindingKind;

typedef enum {
    MUX_RESULT_PASSED,
    MUX_RESULT_FAILED,
    MUX_RESULT_NOT_CHECKED,
    MUX_N_FINDING_RESULTS,
} MuxFindingResult;

/* The result of one check. */
typedef struct {
    MuxFindingKind kind;
    MuxFindingResult result;
    /* what was checked: "DEVICE", "DEVICE.FIELD" or a pin's name; with MUX_VERIFY_LABELS it has
     * labels instead of ids */
    char *subject;
    char *value; /* the id of the value that was read, or NULL */
    char *text;  /* a text for the user: what was found, or why it was not checked */
} MuxFinding;

typedef struct {
    /* a list of MuxFinding: first those of each device, and then those of the pins */
    GPtrArray *findings;
    size_t counts[MUX_N_FINDING_RESULTS]; /* the number of findings with each result */
    bool has_passed;
} MuxVerification;

/* Returns a verification with no findings. Free it. */
MuxVerification *mux_verification_new(void);
/* Frees the verification. `verification` may be NULL. */
void mux_verification_free(MuxVerification *verification);
/* Adds "passed", "counts" and "checks" to the JSON object that is open in `json`. */
void mux_verification_add_json(const MuxVerification *verification, GString *json);

/* Returns "answer", "identity", "limit", "alarm" or "setting". */
const char *mux_finding_kind_name(MuxFindingKind kind);
/* Returns "passed", "failed" or "not_checked". */
const char *mux_finding_result_name(MuxFindingResult result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxVerification, mux_verification_free)
