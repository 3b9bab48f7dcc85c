#include "chip/patch.h"

#include "chip/route.h"
#include "chip/state-private.h"

struct MuxPatch {
    const MuxChip *chip;
    GArray *settings; /* a list of MuxSetting, in the order of the chip's fields */
};

MuxPatch *mux_patch_new(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    MuxPatch *patch = g_new(MuxPatch, 1);
    *patch = (MuxPatch){ .chip = chip, .settings = g_array_new(FALSE, FALSE, sizeof(MuxSetting)) };
    return patch;
}

MuxPatch *mux_patch_copy(const MuxPatch *patch)
{
    g_return_val_if_fail(patch, NULL);
    MuxPatch *copy = mux_patch_new(patch->chip);
    g_array_append_vals(copy->settings, patch->settings->data, patch->settings->len);
    return copy;
}

void mux_patch_free(MuxPatch *patch)
{
    if (patch)
        g_array_unref(patch->settings);
    g_free(patch);
}

const MuxChip *mux_patch_get_chip(const MuxPatch *patch)
{
    g_return_val_if_fail(patch, NULL);
    return patch->chip;
}

size_t mux_patch_count(const MuxPatch *patch)
{
    g_return_val_if_fail(patch, 0);
    return patch->settings->len;
}

MuxSetting mux_patch_nth(const MuxPatch *patch, size_t n)
{
    g_return_val_if_fail(patch && n < patch->settings->len, (MuxSetting){ 0 });
    return g_array_index(patch->settings, MuxSetting, n);
}

bool mux_patch_equal(const MuxPatch *a, const MuxPatch *b)
{
    g_return_val_if_fail(a && b, false);
    bool equal = a->chip == b->chip && a->settings->len == b->settings->len;
    for (size_t i = 0; i < a->settings->len; i++) {
        if (!equal)
            break;
        const MuxSetting x = mux_patch_nth(a, i), y = mux_patch_nth(b, i);
        equal = x.field == y.field && x.value == y.value && x.op == y.op;
    }
    return equal;
}

/* Returns the number of settings that the patch has for the field. It sets `position` to where they
 * are, or would be inserted. */
static unsigned find_settings_of_field(const MuxPatch *patch, const MuxField *field,
                                       unsigned *position)
{
    unsigned low = 0, high = patch->settings->len;
    while (low < high) {
        const unsigned middle = (low + high) / 2;
        if ((uintptr_t)mux_patch_nth(patch, middle).field < (uintptr_t)field)
            low = middle + 1;
        else
            high = middle;
    }
    *position = low;
    while (high < patch->settings->len && mux_patch_nth(patch, high).field == field)
        high++;
    return high - low;
}

bool mux_patch_sets_field(const MuxPatch *patch, const MuxField *field)
{
    g_return_val_if_fail(patch && field, false);
    unsigned at;
    return find_settings_of_field(patch, field, &at) > 0;
}

const MuxValue *mux_patch_get(const MuxPatch *patch, const MuxField *field)
{
    g_return_val_if_fail(patch && field, NULL);
    unsigned at;
    if (!find_settings_of_field(patch, field, &at) || mux_patch_nth(patch, at).op != MUX_SET)
        return NULL;
    return mux_patch_nth(patch, at).value;
}

static void replace_settings(MuxPatch *patch, const MuxField *field, const MuxSetting *settings,
                             unsigned count)
{
    unsigned at;
    const unsigned old = find_settings_of_field(patch, field, &at);
    if (old)
        g_array_remove_range(patch->settings, at, old);
    g_array_insert_vals(patch->settings, at, settings, count);
}

void mux_patch_remove(MuxPatch *patch, const MuxField *field)
{
    g_return_if_fail(patch && field);
    replace_settings(patch, field, NULL, 0);
}

/* The crosspoints of an any-of-N route to turn on, and those to turn off. */
typedef struct {
    uint32_t made, broken;
} Crosspoints;

static Crosspoints merge_crosspoints(Crosspoints under, MuxSetting setting)
{
    const uint32_t all = mux_mask_of_low_bits((unsigned)setting.field->n_crosspoints);
    const uint32_t code = setting.value->code;
    if (setting.op == MUX_SET)
        return (Crosspoints){ .made = code, .broken = all & ~code };
    if (setting.op == MUX_ADD)
        return (Crosspoints){ .made = under.made | code, .broken = under.broken & ~code };
    return (Crosspoints){ .made = under.made & ~code, .broken = under.broken | code };
}

static void set_crosspoints(MuxPatch *patch, MuxSetting setting)
{
    const MuxField *route = setting.field;
    Crosspoints wanted = { 0 };
    unsigned at;
    for (unsigned n = find_settings_of_field(patch, route, &at); n--;)
        wanted = merge_crosspoints(wanted, mux_patch_nth(patch, at + n));
    wanted = merge_crosspoints(wanted, setting);

    MuxSetting settings[2];
    unsigned count = 0;
    const bool whole =
        (wanted.made | wanted.broken) == mux_mask_of_low_bits((unsigned)route->n_crosspoints);
    if (whole || wanted.made)
        settings[count++] = (MuxSetting){ .field = route,
                                          .value = mux_field_decode(route, wanted.made),
                                          .op = whole ? MUX_SET : MUX_ADD };
    if (!whole && wanted.broken)
        settings[count++] = (MuxSetting){ .field = route,
                                          .value = mux_field_decode(route, wanted.broken),
                                          .op = MUX_REMOVE };
    replace_settings(patch, route, settings, count);
}

static bool field_belongs_to_chip(const MuxChip *chip, const MuxField *field)
{
    return (uintptr_t)field - (uintptr_t)chip->fields < chip->n_fields * sizeof *field;
}

bool mux_patch_set(MuxPatch *patch, MuxSetting setting)
{
    g_return_val_if_fail(
        patch && setting.value && field_belongs_to_chip(patch->chip, setting.field), false);
    g_return_val_if_fail(setting.op == MUX_SET || setting.field->is_set, false);
    const MuxField *field = setting.field;
    g_return_val_if_fail(mux_field_decode(field, setting.value->code) == setting.value, false);

    /* A patch must not set both a route and one of its crosspoint fields, because they could
     * disagree. So the later setting replaces the earlier one. */
    if (field->is_set) {
        set_crosspoints(patch, setting);
        MuxValuePart parts[MUX_MAX_WIDTH];
        for (size_t n = mux_setting_split_per_crosspoint(setting, parts); n--;) {
            const MuxValue *own = mux_patch_get(patch, parts[n].field);
            if (own && (!parts[n].unless || own == parts[n].unless))
                replace_settings(patch, parts[n].field,
                                 &(MuxSetting){ .field = parts[n].field, .value = parts[n].value },
                                 1);
        }
        return true;
    }
    replace_settings(patch, field, &setting, 1);
    const MuxField *row = field->row;
    if (!row)
        return true;
    for (size_t i = 0; i < row->n_crosspoints; i++) {
        if (!mux_patch_sets_field(patch, row))
            break;
        const MuxCrosspoint *crosspoint = &row->crosspoints[i];
        if (crosspoint->bits == field)
            set_crosspoints(
                patch,
                (MuxSetting){ .field = row,
                              .value = crosspoint->make.value,
                              .op = setting.value == crosspoint->off ? MUX_REMOVE : MUX_ADD });
    }
    return true;
}

bool mux_patch_parse(MuxPatch *patch, const char *text, GError **error)
{
    g_return_val_if_fail(patch && text, false);
    MuxSetting setting;
    return mux_chip_parse_setting(patch->chip, text, &setting, error) &&
           mux_patch_set(patch, setting);
}

void mux_patch_merge(MuxPatch *patch, const MuxPatch *later)
{
    g_return_if_fail(patch && later && patch->chip == later->chip);
    if (patch == later)
        return;
    for (size_t i = 0; i < later->settings->len; i++)
        mux_patch_set(patch, mux_patch_nth(later, i));
}

void mux_patch_print(const MuxPatch *patch, GString *out)
{
    g_return_if_fail(patch && out);
    for (size_t i = 0; i < patch->settings->len; i++) {
        g_autofree char *text = mux_setting_format(mux_patch_nth(patch, i));
        if (i)
            g_string_append_c(out, ' ');
        g_string_append(out, text);
    }
}

MuxPatch *mux_patch_convert_to_description(const MuxPatch *patch, const MuxChip *chip,
                                           GError **error)
{
    g_return_val_if_fail(patch && chip, NULL);
    if (chip == patch->chip)
        return mux_patch_copy(patch);
    g_autoptr(MuxPatch) converted = mux_patch_new(chip);
    for (size_t i = 0; i < patch->settings->len; i++) {
        g_autofree char *text = mux_setting_format(mux_patch_nth(patch, i));
        if (!mux_patch_parse(converted, text, error))
            return NULL;
    }
    return g_steal_pointer(&converted);
}

MuxPatch *mux_patch_new_power_on(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    MuxPatch *patch = mux_patch_new(chip);
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        const bool has_value_to_send =
            !field->power_on_unknown || field->has_default || chip->write_all;
        if (has_value_to_send && !mux_field_is_in_optional_register(field))
            mux_patch_set(
                patch, (MuxSetting){ .field = field,
                                     .value = mux_state_get_value_even_if_unknown(state, field) });
    }
    return patch;
}

/* Whether the field has ever had a known value. Otherwise its bits are only a placeholder. */
static bool field_ever_had_known_value(const MuxState *state, const MuxField *field)
{
    const MuxChip *chip = state->chip;
    bool had = true;
    if (chip->write_all)
        return had;
    for (size_t i = 0; i < field->n_indexes; i++)
        had = had && mux_state_register_was_changed(
                         state, mux_get_live_register_index(chip, field->indexes[i]));
    return had;
}

void mux_patch_copy_crosspoints_from_state(MuxPatch *patch, const MuxState *state,
                                           const MuxField *route, MuxSource weakest)
{
    g_return_if_fail(patch && state && route && route->is_set);
    for (size_t k = 0; k < route->n_crosspoints; k++) {
        MuxSetting setting = route->crosspoints[k].make;
        if (mux_state_get_source(state, route->crosspoints[k].bits) < weakest)
            continue;
        setting.op = mux_state_has_setting(state, setting) ? MUX_ADD : MUX_REMOVE;
        mux_patch_set(patch, setting);
    }
}

MuxPatch *mux_patch_new_from_state(const MuxState *state, MuxSource weakest)
{
    g_return_val_if_fail(state, NULL);
    MuxPatch *patch = mux_patch_new(state->chip);
    for (size_t i = 0; i < state->chip->n_fields; i++) {
        const MuxField *field = &state->chip->fields[i];
        const MuxSource source = mux_state_get_source(state, field);
        const bool has_value =
            source != MUX_SOURCE_UNKNOWN || field_ever_had_known_value(state, field);
        const bool is_in_use =
            state->head.uses_optional || !mux_field_is_in_optional_register(field);
        if (source >= weakest && has_value && is_in_use) {
            const MuxValue *value = mux_state_get_value_even_if_unknown(state, field);
            if (value)
                mux_patch_set(patch, (MuxSetting){ .field = field, .value = value });
            continue;
        }
        /* If a route's crosspoints are in several registers, some of them may be known even when
         * the whole route is not. */
        if (field->is_set && source < weakest)
            mux_patch_copy_crosspoints_from_state(patch, state, field, weakest);
    }
    return patch;
}

bool mux_patch_set_register(MuxPatch *patch, const MuxState *state, size_t index, uint32_t value,
                            GError **error)
{
    g_return_val_if_fail(patch && state && state->chip == patch->chip, false);
    g_return_val_if_fail(index < patch->chip->n_registers, false);
    const MuxRegister *reg = &patch->chip->registers[index];
    g_autofree char *name = mux_chip_format_register_name(patch->chip, index);
    if (!reg->listed || reg->kind != MUX_REGISTER_CONTROL)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s has no field that can be set\nChoose another register.", name);
    if (value > mux_mask_of_low_bits(reg->width))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "0x%x does not fit in %s\n"
                        "That register has %u bits.",
                        value, name, reg->width);
    const uint32_t unlisted_bits =
        (value ^ mux_state_get_live(state, index).value) & ~reg->listed & ~reg->status_bits;
    if (unlisted_bits)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "bit %d of %s belongs to no field\n"
                        "Leave that bit unchanged, or change it with a raw transaction.",
                        g_bit_nth_msf(unlisted_bits, -1), name);

    g_autoptr(MuxState) after = mux_state_copy(state);
    mux_state_set_live(after, index, value, MUX_SOURCE_SENT);
    g_autoptr(MuxPatch) change = mux_patch_new(patch->chip);
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        if (field->is_set) {
            for (size_t k = 0; k < field->n_crosspoints; k++) {
                MuxSetting setting = field->crosspoints[k].make;
                setting.op = mux_state_has_setting(after, setting) ? MUX_ADD : MUX_REMOVE;
                if (mux_field_get_mask(field->crosspoints[k].bits, index))
                    mux_patch_set(change, setting);
            }
        }
        if (field->is_status || field->is_set)
            continue;
        const MuxValue *wanted = mux_state_get_value_even_if_unknown(after, field);
        if (!wanted)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "code %u of %s is prohibited: %s\nChoose another value for %s.",
                            mux_state_get_code(after, field), field->id, field->prohibited_why,
                            name);
        mux_patch_set(change, (MuxSetting){ .field = field, .value = wanted });
    }
    mux_patch_merge(patch, change);
    return true;
}

MuxState *mux_patch_get_resulting_state(const MuxPatch *patch, const MuxState *state)
{
    g_return_val_if_fail(patch && state && state->chip == patch->chip, NULL);
    MuxState *after = mux_state_copy(state);
    for (size_t i = 0; i < patch->settings->len; i++)
        mux_state_put_setting(after, mux_patch_nth(patch, i));
    for (size_t i = 0; i < patch->settings->len; i++) {
        MuxValuePart parts[MUX_MAX_WIDTH];
        for (size_t n = mux_setting_split_per_crosspoint(mux_patch_nth(patch, i), parts); n--;) {
            for (size_t k = 0; k < parts[n].field->n_indexes; k++) {
                const size_t index = parts[n].field->indexes[k];
                const uint32_t value = mux_state_get_live(after, index).value;
                mux_state_set_register(after, index, value, MUX_SOURCE_SENT);
                mux_state_set_live(after, index, value, MUX_SOURCE_SENT);
            }
        }
    }
    return after;
}

/* Whether the setting explicitly selects this input. A setting ROUTE+=INPUTS selects only the
 * inputs that it names. */
static bool setting_requests_input(MuxSetting setting, const MuxInput *input)
{
    const MuxCrosspoint *crosspoint = mux_route_find_crosspoint(setting.field, input);
    return setting.op != MUX_ADD || !crosspoint ||
           (crosspoint->make.value->code & setting.value->code);
}

void mux_patch_add_settings_that_clear_blockers(MuxPatch *patch, const MuxState *state)
{
    g_return_if_fail(patch && state && state->chip == patch->chip);
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch, state);
    g_autoptr(MuxPatch) fixes = mux_patch_new(patch->chip);
    for (size_t i = 0; i < patch->settings->len; i++) {
        const MuxSetting setting = mux_patch_nth(patch, i);
        const MuxField *field = setting.field->row ? setting.field->row : setting.field;
        if (!field->block || setting.op == MUX_REMOVE)
            continue;
        MuxRoute route;
        mux_route_trace_with_possible_blockers(field, after, &route);
        for (size_t k = 0; k < route.n_blockers; k++)
            if (setting_requests_input(setting, route.blockers[k]->input))
                mux_patch_set(fixes, route.blockers[k]->fix);
    }
    mux_patch_merge(fixes, patch);
    mux_patch_merge(patch, fixes);
}

char *mux_patch_format_simulated_position_warning(const MuxPatch *patch, const MuxState *known)
{
    g_return_val_if_fail(patch && (!known || known->chip == patch->chip), NULL);
    const MuxChip *chip = patch->chip;
    g_autoptr(MuxState) power_on = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < patch->settings->len; i++) {
        const MuxSetting setting = mux_patch_nth(patch, i);
        if (setting.field->certainty != MUX_CERTAINTY_SIMULATED)
            continue;
        const bool changes_no_bit = mux_state_has_setting(power_on, setting) &&
                                    (!known || mux_state_has_setting(known, setting));
        if (changes_no_bit)
            continue;
        g_autofree char *text = mux_setting_format(setting);
        g_autofree char *name = mux_chip_format_register_name(chip, setting.field->indexes[0]);
        g_string_append_printf(list, "%s%s changes %s", list->len ? "; " : "", text, name);
    }
    if (!list->len)
        return NULL;
    return g_strdup_printf("%s of the %s, but that bit position was found on the simulator only\n"
                           "The real chip may use other bits. Place it on a real board, or forget "
                           "it with \"muxctl place %s FIELD --forget\".",
                           list->str, chip->name, chip->id);
}
