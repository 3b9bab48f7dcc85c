/* Decides the result of each check. A check passes or fails only on a value that was just read from
 * the chip. A value that is assumed, remembered or not valid gives "not checked". */
#include "bench/verify-judge.h"

#include "board/limits.h"
#include "chip/explain.h"
#include "preset/diff.h"

#define WOULD_CLEAR "reading would clear the chip's flags"
#define DEVICE_UNREAD "the device was not read"

/* One check of `verify` while its result is being decided: which device, field or pin it is
 * about. */
typedef struct {
    MuxVerification *verification;
    MuxFindingKind kind;
    const char *name;      /* the name of the device or the pin */
    const MuxField *field; /* or NULL */
    const char *value;     /* or NULL */
    bool is_pin;
    bool uses_labels;
    GHashTable *labels; /* the device's labels; or NULL */
} Check;

static const char *name_field(const Check *check, const MuxField *field)
{
    return check->uses_labels ? mux_get_field_label(field, check->labels) : field->id;
}

/* Returns the name of `value`, a value of the check's field. `value` is NULL for a code that the
 * description does not list. Free the result. */
static char *name_value(const Check *check, const MuxValue *value)
{
    if (!value || !check->uses_labels)
        return g_strdup(value ? value->id : check->value);
    GString *label = g_string_new(NULL);
    mux_get_value_label(check->field, value, check->labels, label);
    return g_string_free(label, FALSE);
}

/* Free the result. */
static char *name_checked_field_or_pin(const Check *check)
{
    if (check->is_pin && check->uses_labels)
        return g_strconcat("Pin ", check->name, NULL);
    return g_strjoin(check->uses_labels ? " · " : ".", check->name,
                     check->field ? name_field(check, check->field) : NULL, NULL);
}

G_GNUC_PRINTF(3, 4)
static void add_finding(const Check *check, MuxFindingResult result, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    const MuxField *field = check->field;
    const bool is_guess =
        field && result != MUX_RESULT_NOT_CHECKED &&
        (field->certainty == MUX_CERTAINTY_INFERRED || field->certainty == MUX_CERTAINTY_UNKNOWN ||
         field->certainty == MUX_CERTAINTY_SIMULATED);
    MuxFinding *finding = g_new(MuxFinding, 1);
    *finding = (MuxFinding){
        .kind = check->kind,
        .result = result,
        .subject = name_checked_field_or_pin(check),
        .value = g_strdup(check->value),
        .text = is_guess ? g_strdup_printf("%s (%s)", text, mux_certainty_name(field->certainty))
                         : g_strdup(text),
    };
    g_ptr_array_add(check->verification->findings, finding);
    check->verification->counts[result]++;
}

/* Status */

bool mux_field_clears_on_read(const MuxField *field)
{
    for (size_t i = 0; i < field->n_indexes; i++) {
        if (field->chip->registers[field->indexes[i]].clears_on_read)
            return true;
    }
    return false;
}

/* Returns why a status field has no reading that can be judged, or NULL. Free the result. */
static char *explain_missing_status_reading(const Check *check, const MuxDeviceReading *reading)
{
    const MuxField *field = check->field;
    const MuxState *state = reading->device->state;
    if (reading->answer != MUX_RESULT_PASSED)
        return g_strdup(DEVICE_UNREAD);
    if (!field->placed)
        return g_strdup("its position is not known");
    if (mux_field_clears_on_read(field) && !reading->read_flags)
        return g_strdup(WOULD_CLEAR);
    if (mux_state_get_source(state, field) != MUX_SOURCE_READ)
        return g_strdup("it was not read");
    if (field->divisor && mux_state_get_code(state, field->divisor) == 0)
        return g_strdup_printf("it means nothing while %s is 0", name_field(check, field->divisor));
    if (!mux_state_status_is_valid(state, field))
        return g_strdup(field->invalid_why ? field->invalid_why
                                           : "this field has no meaning with the present settings");
    return NULL;
}

/* A function that judges one value. `value` is NULL for a code that the description does not
 * list. */
typedef void (*JudgeFunc)(const Check *check, const MuxValue *value, const MuxLimit *limit);

static void add_finding_for_status_reading(Check check, const MuxDeviceReading *reading,
                                           JudgeFunc judge, const MuxLimit *limit)
{
    g_autofree char *problem = explain_missing_status_reading(&check, reading);
    if (problem) {
        add_finding(&check, MUX_RESULT_NOT_CHECKED, "%s", problem);
        return;
    }
    g_autofree char *id = mux_field_format_value(reading->device->state, check.field);
    check.value = id;
    judge(&check, mux_state_get_value(reading->device->state, check.field), limit);
}

static void check_field_has_expected_value(const Check *check, const MuxValue *value,
                                           const MuxValue *expected)
{
    g_autofree char *found = name_value(check, value);
    g_autofree char *wanted = name_value(check, expected);
    if (value == expected)
        add_finding(check, MUX_RESULT_PASSED, "is %s", found);
    else
        add_finding(check, MUX_RESULT_FAILED, "is %s, but must be %s", found, wanted);
}

static void check_chip_id_field(const Check *check, const MuxValue *value, const MuxLimit *limit)
{
    check_field_has_expected_value(check, value, check->field->normal);
}

static void check_field_is_no_alarm(const Check *check, const MuxValue *value,
                                    const MuxLimit *limit)
{
    g_autofree char *found = name_value(check, value);
    if (!value)
        add_finding(check, MUX_RESULT_NOT_CHECKED, "its code, %s, has no known meaning",
                    check->value);
    else if (value->alarm)
        add_finding(check, MUX_RESULT_FAILED, "is %s, which is an alarm", found);
    else
        add_finding(check, MUX_RESULT_PASSED, "is %s", found);
}

static void check_field_is_within_limit(const Check *check, const MuxValue *value,
                                        const MuxLimit *limit)
{
    if (limit->value) {
        check_field_has_expected_value(check, value, limit->value);
        return;
    }
    g_autofree char *range = mux_limit_describe(limit);
    const char *label = value ? value->label : check->value;
    if (value && value->is_number && mux_limit_allows_amount(limit, value->amount))
        add_finding(check, MUX_RESULT_PASSED, "is %s, and may be %s", label, range);
    else
        add_finding(check, MUX_RESULT_FAILED, "is %s, but must be %s", label, range);
}

static bool field_has_alarm_value(const MuxField *field)
{
    for (size_t i = 0; i < field->n_values; i++) {
        const MuxValue *value = mux_field_get_nth_value(field, i);
        if (value->alarm)
            return true;
        /* Stop at the first value that is only a number. Only named values can be alarms, and they
         * are listed first. Billions of numbers may follow them. */
        if (field->is_range && value->is_number)
            break;
    }
    return false;
}

static void check_field_against_limit_and_alarms(Check check, const MuxBoard *board,
                                                 const MuxDeviceReading *reading)
{
    const MuxLimit *limit = mux_board_find_limit(board, &reading->device->path, check.field);
    if (limit) {
        check.kind = MUX_FINDING_LIMIT;
        add_finding_for_status_reading(check, reading, check_field_is_within_limit, limit);
    }
    /* The board file may require one exact value for this field. That requirement then replaces the
     * alarm check, even if the description calls the required value an alarm. */
    if (limit && limit->value)
        return;
    if (check.field->is_identity) {
        check.kind = MUX_FINDING_IDENTITY;
        add_finding_for_status_reading(check, reading, check_chip_id_field, NULL);
    } else if (field_has_alarm_value(check.field)) {
        check.kind = MUX_FINDING_ALARM;
        add_finding_for_status_reading(check, reading, check_field_is_no_alarm, NULL);
    }
}

/* Settings */

static const char *explain_unread_setting(const MuxDeviceReading *reading, const MuxField *field)
{
    if (reading->answer != MUX_RESULT_PASSED)
        return DEVICE_UNREAD;
    if (field->chip->readable && mux_field_clears_on_read(field) && !reading->read_flags)
        return WOULD_CLEAR;
    return "the chip cannot be read back";
}

static bool was_read(const MuxDeviceReading *reading, const MuxPresetComparison *row)
{
    return reading->answer == MUX_RESULT_PASSED && row->source == MUX_SOURCE_READ;
}

/* Adds one finding that covers all settings which were not read. `why` gives the reason. */
static void add_unread_settings(const Check *check, const MuxDeviceReading *reading,
                                const GArray *rows, const char *why)
{
    size_t n_unread = 0, n_suspect = 0;
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        if (was_read(reading, row) ||
            !g_str_equal(explain_unread_setting(reading, row->field), why))
            continue;
        n_unread++;
        n_suspect += reading->answer == MUX_RESULT_PASSED && row->match == MUX_MATCH_DIFFERENT;
    }
    g_autofree char *suspicion =
        n_suspect ? g_strdup_printf("; %zu assumed to differ from the preset", n_suspect) : NULL;
    add_finding(check, MUX_RESULT_NOT_CHECKED, "%zu %s: %s%s", n_unread,
                n_unread == 1 ? "setting" : "settings", why, suspicion ? suspicion : "");
}

static void add_difference(Check check, const MuxState *state, const MuxPresetComparison *row)
{
    g_autofree char *actual = mux_field_format_value(state, row->field);
    check.field = row->field;
    check.value = actual;
    g_autofree char *found = name_value(&check, mux_state_get_value(state, row->field));
    g_autofree char *wanted = name_value(&check, row->wanted);
    add_finding(&check, MUX_RESULT_FAILED, "is %s, but the preset has %s", found, wanted);
}

/* Compares the chip's settings with the preset. A chip can have hundreds of settings, so only those
 * that differ get a finding of their own. */
static void compare_settings_with_preset(const Check *check, const MuxDeviceReading *reading,
                                         bool merge)
{
    g_autoptr(MuxState) state =
        mux_state_convert_to_description(reading->device->state, reading->wanted->chip);
    g_autoptr(GArray) rows = mux_preset_diff(reading->wanted, state, merge);
    g_autoptr(GPtrArray) reasons = g_ptr_array_new();
    size_t n_same = 0;
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        const char *why = explain_unread_setting(reading, row->field);
        if (was_read(reading, row) && row->match == MUX_MATCH_SAME)
            n_same++;
        else if (was_read(reading, row))
            add_difference(*check, state, row);
        else if (!g_ptr_array_find_with_equal_func(reasons, why, g_str_equal, NULL))
            g_ptr_array_add(reasons, (void *)why);
    }
    if (n_same)
        add_finding(check, MUX_RESULT_PASSED, "%zu %s the preset", n_same,
                    n_same == 1 ? "setting matches" : "settings match");
    for (size_t i = 0; i < reasons->len; i++)
        add_unread_settings(check, reading, rows, reasons->pdata[i]);
}

/* The findings for whole devices and for pins */

void mux_verification_add_device_findings(MuxVerification *verification, const MuxBoard *board,
                                          const MuxDeviceReading *reading, MuxVerifyFlags flags)
{
    const MuxDevice *device = reading->device;
    const MuxChip *chip = device->chip;
    Check check = { .verification = verification,
                    .kind = MUX_FINDING_ANSWER,
                    .name = device->name,
                    .uses_labels = flags & MUX_VERIFY_LABELS,
                    .labels = device->labels };
    g_autofree char *path = mux_path_format(&device->path);
    if (reading->answer == MUX_RESULT_PASSED)
        add_finding(&check, MUX_RESULT_PASSED, "answers at %s", path);
    else
        add_finding(&check, reading->answer, "%s", reading->problem);

    for (size_t i = 0; i < chip->n_status_fields; i++) {
        check.field = &chip->status_fields[i];
        check_field_against_limit_and_alarms(check, board, reading);
    }
    check.field = NULL;
    check.kind = MUX_FINDING_SETTING;
    if (reading->wanted)
        compare_settings_with_preset(&check, reading, flags & MUX_VERIFY_MERGE);
}

void mux_verification_add_pin_finding(MuxVerification *verification, const MuxBoardPin *pin,
                                      MuxPinLevel level, const char *problem, MuxVerifyFlags flags)
{
    Check check = { .verification = verification,
                    .kind = MUX_FINDING_ALARM,
                    .name = pin->name,
                    .is_pin = true,
                    .uses_labels = flags & MUX_VERIFY_LABELS };
    const MuxAnswer is_on = mux_pin_is_on(pin, level);
    if (is_on == MUX_MAYBE) {
        add_finding(&check, MUX_RESULT_NOT_CHECKED, "%s", problem ? problem : "it was not read");
    } else if (is_on == MUX_YES) {
        check.value = "on";
        add_finding(&check, MUX_RESULT_FAILED, "is on, which is an alarm");
    } else {
        check.value = "off";
        add_finding(&check, MUX_RESULT_PASSED, "is off");
    }
}
