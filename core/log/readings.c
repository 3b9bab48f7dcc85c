#include "log/readings.h"

#include "chip/observe.h"
#include "chip/values.h"

#include <math.h>
#include <string.h>

const char *mux_reading_unit(const MuxField *field)
{
    g_return_val_if_fail(field, "");
    return field->unit ? field->unit : "";
}

bool mux_field_is_measured(const MuxField *field)
{
    g_return_val_if_fail(field, false);
    return field->is_status && field->placed && !field->is_identity && *mux_reading_unit(field);
}

static MuxReadingProblem find_reading_problem(const MuxState *state, const MuxField *field)
{
    const MuxField *divisor = field->divisor;
    /* The setting that scales the reading must have been sent or read. An assumed value could be
     * out of date, and would give a wrong number. */
    if (divisor && mux_state_get_source(state, divisor) < MUX_SOURCE_SENT)
        return MUX_READING_SCALE_UNSEEN;
    if (divisor && mux_state_get_code(state, divisor) == 0)
        return MUX_READING_SCALE_ZERO;
    if (mux_state_get_source(state, field) == MUX_SOURCE_UNKNOWN)
        return MUX_READING_PARTIAL;
    return mux_state_status_is_valid(state, field) ? MUX_READING_KNOWN : MUX_READING_INVALID;
}

MuxReadingProblem mux_state_get_reading(const MuxState *state, const MuxField *field,
                                        double *number)
{
    g_return_val_if_fail(state && field && number, MUX_READING_PARTIAL);
    *number = NAN;
    const MuxReadingProblem doubt = find_reading_problem(state, field);
    if (doubt != MUX_READING_KNOWN)
        return doubt;

    const uint32_t code = mux_state_get_code(state, field);
    double amount;
    if (!field->is_range && !mux_field_is_measured(field))
        *number = code;
    else if (!mux_values_get_amount(field, code, &amount))
        return MUX_READING_NOT_A_NUMBER;
    else
        *number = field->divisor ? amount / mux_state_get_code(state, field->divisor) : amount;
    return MUX_READING_KNOWN;
}

char *mux_reading_describe_problem(const MuxField *field, MuxReadingProblem doubt)
{
    g_return_val_if_fail(field, NULL);
    switch (doubt) {
    case MUX_READING_SCALE_UNSEEN:
        return g_strdup_printf("%s, which gives its scale, was neither written nor read",
                               field->divisor->id);
    case MUX_READING_SCALE_ZERO:
        return g_strdup_printf("%s, which gives its scale, is 0", field->divisor->id);
    case MUX_READING_INVALID:
        return g_strdup(field->invalid_why ? field->invalid_why
                                           : "the reading has no meaning with the chip's settings");
    case MUX_READING_PARTIAL:
        return g_strdup("only a part of it was read");
    case MUX_READING_NOT_A_NUMBER:
        return g_strdup("the chip gave a code that is not a number");
    case MUX_READING_KNOWN:
        break;
    }
    return g_strdup("");
}

void mux_reading_print_number(const MuxField *field, double number, GString *out)
{
    g_return_if_fail(field && out);
    char format[8], text[64];
    g_snprintf(format, sizeof format, "%%.%df", mux_values_count_decimals(field, number));
    g_ascii_formatd(text, sizeof text, format, number);
    size_t length = strlen(text);
    if (strchr(text, '.')) {
        while (text[length - 1] == '0')
            length--;
        if (text[length - 1] == '.')
            length--;
    }
    text[length] = '\0';
    g_string_append(out, g_str_equal(text, "-0") ? "0" : text);
}

typedef struct {
    MuxReading reading; /* a template with the members that all readings of one chip share */
    bool wants_doubts;
    MuxReadingFunc func;
    void *data;
} ReadingSearch;

static bool is_last_register(const MuxField *field, size_t index)
{
    for (size_t i = 0; i < field->n_indexes; i++)
        if (field->indexes[i] > index)
            return false;
    return true;
}

static void on_register_access(const MuxAccess *access, const MuxState *state, void *data)
{
    ReadingSearch *search = data;
    if (access->kind != MUX_ACCESS_READ || !access->certain)
        return;
    MuxReading *reading = &search->reading;
    const MuxRegister *reg = &reading->chip->registers[access->index];
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        if (!field->is_status || !is_last_register(field, access->index))
            continue;
        reading->field = field;
        reading->doubt = mux_state_get_reading(state, field, &reading->number);
        if (reading->doubt == MUX_READING_KNOWN || search->wants_doubts)
            search->func(reading, search->data);
    }
}

static bool has_read_message(const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++)
        if (txn->messages[i].read)
            return true;
    return false;
}

static void collect_readings_of_entry(const MuxEntry *entry, ReadingSearch *search)
{
    if (!entry->txn || !has_read_message(entry->txn))
        return;
    for (size_t i = 0; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        if (!single.before || !single.chip->n_status_fields)
            continue;
        search->reading = (MuxReading){ .path = { .via = single.via, .address = single.address },
                                        .device = single.device,
                                        .chip = single.chip,
                                        .time_ns = entry->time_ns,
                                        .time_unknown = entry->txn->time_unknown };
        g_autoptr(MuxState) state = mux_state_copy(single.before);
        mux_observe(state, single.address, entry->txn, on_register_access, search);
    }
}

void mux_entry_find_readings(const MuxEntry *entry, MuxReadingFunc func, void *data)
{
    g_return_if_fail(entry && func);
    collect_readings_of_entry(entry, &(ReadingSearch){ .func = func, .data = data });
}

void mux_entry_find_readings_including_invalid(const MuxEntry *entry, MuxReadingFunc func,
                                               void *data)
{
    g_return_if_fail(entry && func);
    collect_readings_of_entry(entry,
                              &(ReadingSearch){ .wants_doubts = true, .func = func, .data = data });
}
