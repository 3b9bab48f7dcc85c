#include "bench/calls/pins.h"

#include "bench/calls/apply.h"
#include "bench/calls/exclusive.h"
#include "bench/calls/follow-pins.h"
#include "bench/calls/handlers.h"
#include "bench/calls/read.h"
#include "bench/calls/wire.h"
#include "chip/pins.h"

static bool check_adapter_pin(const MuxCall *call, uint8_t number, GError **error)
{
    const MuxBus *bus = call->host->bus;
    if (!bus->spare_pins)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "%s has no spare pins, so it has no %s\nUse an FTDI adapter, or the pins of "
            "a port expander.",
            bus->label, mux_adapter_pin_name(number));
    if (bus->spare_pins >> number & 1)
        return true;
    g_autoptr(GString) names = g_string_new(NULL);
    for (uint8_t i = 0; i < MUX_N_ADAPTER_PINS; i++)
        if (bus->spare_pins >> i & 1)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", mux_adapter_pin_name(i));
    return mux_fail(error, MUX_ERROR_INPUT, "%s is not a spare pin of %s\nUse one of %s.",
                    mux_adapter_pin_name(number), bus->label, names->str);
}

bool mux_call_check_adapter_has_pin(const MuxCall *call, const MuxBoardPin *pin, GError **error)
{
    return pin->expander || check_adapter_pin(call, pin->adapter_pin, error);
}

/* Drives a pin of the adapter. `level` is the level that the pin is expected to have afterwards.
 * For example, that is HIGH for a released open-drain pin. */
static bool drive_adapter_pin(MuxCall *call, uint8_t number, MuxDrive drive, MuxPinLevel level,
                              GError **error)
{
    MuxBus *bus = call->host->bus;
    const uint16_t held = mux_adapter_pins_get_held(call->adapter_pins);
    const uint16_t with_this = (uint16_t)(held | 1U << number);
    call->adapter_pins->lost &= (uint16_t)~with_this;
    if (with_this != held && !mux_call_store_held_pins(call, with_this, error))
        return false;
    mux_call_add_operation(
        call, (MuxOperation){ .kind = MUX_OPERATION_PIN, .adapter_pin = number, .drive = drive });
    call->has_pretended |= call->is_dry_run;
    const bool done = call->is_dry_run || bus->class->drive_pin(bus, number, drive, error);
    mux_host_pass_on_bus_notices(call->host);
    call->adapter_pins->set[number] = done ? level : MUX_PIN_UNKNOWN;
    call->adapter_pins->read[number] = MUX_PIN_UNSET;
    if (level == MUX_PIN_UNSET)
        mux_call_store_held_pins(call, mux_adapter_pins_get_held(call->adapter_pins), NULL);
    mux_call_update_pins_and_chips(call);
    return done;
}

static MuxPinLevel get_level(MuxPinSetting setting)
{
    return setting.is_on == setting.pin->is_active_low ? MUX_PIN_LOW : MUX_PIN_HIGH;
}

static bool set_pin(MuxCall *call, MuxPinSetting setting, GError **error)
{
    const MuxBoardPin *pin = setting.pin;
    const MuxDrive drive = mux_pin_get_drive(pin, setting.is_on);
    if (pin->expander) {
        g_autoptr(GPtrArray) changes = mux_changes_new();
        const MuxChange *change = mux_changes_add(changes, pin->expander->device, NULL);
        mux_chip_pin_set_drive(change->patch, pin->expander_pin, drive);
        call->is_setting_pin = true;
        const bool done = mux_call_apply(call, changes, MUX_APPLY_SHOWS_BLOCKED, error);
        call->is_setting_pin = false;
        return done;
    }
    const bool goes_on = setting.is_on && !mux_pins_is_on(call->pins, pin);
    return (!goes_on || mux_call_wait_before_exclusive_pin(call, pin, error)) &&
           mux_call_invalidate_files_of_chips_before_pin_change(call, pin, get_level(setting),
                                                                error) &&
           drive_adapter_pin(call, pin->adapter_pin, drive, get_level(setting), error);
}

static bool check_pins_can_be_set(const MuxCall *call, const GArray *settings, GError **error)
{
    for (size_t i = 0; i < settings->len; i++) {
        const MuxPinSetting *setting = &g_array_index(settings, MuxPinSetting, i);
        const MuxBoardPin *pin = setting->pin;
        if (pin->is_input)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "The pin %s is an input, so it cannot be set\n"
                            "Read this pin, or set another pin.",
                            pin->name);
        for (size_t k = 0; k < i; k++) {
            const MuxPinSetting *earlier = &g_array_index(settings, MuxPinSetting, k);
            if (earlier->pin == pin && earlier->is_on != setting->is_on)
                return mux_fail(error, MUX_ERROR_INPUT,
                                "The pin %s is given as both on and off\n"
                                "Give only one level. For a pulse, use a sequence.",
                                pin->name);
        }
        if (!mux_call_check_adapter_has_pin(call, pin, error))
            return false;
    }
    return true;
}

static MuxDevice *get_expander(const MuxCall *call, const MuxBoardPin *pin)
{
    return mux_devices_find(call->devices, &pin->expander->device->path);
}

/* Reads the levels of the pins that must not be on together with `pin`. The remembered levels are
 * not trusted, because a port expander may have been reset or rewritten. */
static bool read_other_pins_of_exclusive_groups(MuxCall *call, const MuxBoardPin *pin,
                                                GError **error)
{
    for (size_t i = 0; i < call->board->exclusives->len; i++) {
        const MuxExclusivePins *group = call->board->exclusives->pdata[i];
        if (!g_ptr_array_find(group->pins, pin, NULL))
            continue;
        for (size_t k = 0; k < group->pins->len; k++) {
            const MuxBoardPin *other = group->pins->pdata[k];
            const bool is_read_anyway =
                other->expander == pin->expander &&
                g_array_index(call->pins, MuxPinState, other->index).level != MUX_PIN_UNKNOWN &&
                !mux_pins_is_on(call->pins, other);
            if (other->expander && !is_read_anyway && !get_expander(call, other)->held_by &&
                !mux_call_read_pin(call, other, error))
                return false;
        }
    }
    return true;
}

static bool check_exclusive_pins(MuxCall *call, const GArray *settings, GError **error)
{
    for (size_t i = 0; i < settings->len; i++) {
        const MuxPinSetting *setting = &g_array_index(settings, MuxPinSetting, i);
        if (setting->is_on && !read_other_pins_of_exclusive_groups(call, setting->pin, error))
            return false;
    }
    g_autoptr(GArray) after = g_array_copy(call->pins);
    for (size_t i = 0; i < settings->len; i++) {
        const MuxPinSetting setting = g_array_index(settings, MuxPinSetting, i);
        g_array_index(after, MuxPinState, setting.pin->index).level = get_level(setting);
    }
    return mux_pins_check_exclusive(call->board, call->pins, after, error);
}

/* Pins are set in two phases. The first phase turns off the exclusive pins, so that two of them are
 * never on together. The second phase sets all other pins. */
static bool set_pins_in_first_or_second_pass(MuxCall *call, const GArray *settings,
                                             bool is_first_phase, GError **error)
{
    for (size_t i = 0; i < settings->len; i++) {
        const MuxPinSetting setting = g_array_index(settings, MuxPinSetting, i);
        const bool goes_first = !setting.is_on && mux_pin_is_exclusive(call->board, setting.pin);
        if (goes_first == is_first_phase && !set_pin(call, setting, error))
            return false;
    }
    return true;
}

bool mux_call_set_pins(MuxCall *call, const GArray *settings, GError **error)
{
    if (!check_pins_can_be_set(call, settings, error) ||
        !check_exclusive_pins(call, settings, error))
        return false;
    call->must_finish = true;
    return set_pins_in_first_or_second_pass(call, settings, true, error) &&
           set_pins_in_first_or_second_pass(call, settings, false, error);
}

typedef struct {
    uint8_t number;
    MuxDrive drive;
} PlainSetting;

static bool parse_adapter_pin_setting(const MuxCall *call, const char *text, PlainSetting *setting,
                                      GError **error)
{
    g_auto(GStrv) sides = g_strsplit(text, "=", 2);
    if (!sides[0] || !sides[1] || !mux_adapter_pin_parse(g_strstrip(sides[0]), &setting->number))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.80s\" does not set a pin of the adapter, and no board is open\n"
                        "Write a setting such as C5=low, C5=high or C5=input. Or open a board that "
                        "names the pin, with --board FILE.",
                        text);
    for (setting->drive = MUX_DRIVE_INPUT; setting->drive <= MUX_DRIVE_HIGH; setting->drive++)
        if (g_ascii_strcasecmp(g_strstrip(sides[1]), mux_drive_name(setting->drive)) == 0)
            return check_adapter_pin(call, setting->number, error);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the pin %s cannot be \"%.40s\"\nWith no board open, write low, high or input.",
                    sides[0], sides[1]);
}

/* Sets the adapter's pins when no board file is open. Such a pin has no polarity, and controls no
 * chip. */
static bool set_pins_without_board(MuxCall *call, const char *const *texts, GError **error)
{
    static const MuxPinLevel levels[] = { [MUX_DRIVE_INPUT] = MUX_PIN_UNSET,
                                          [MUX_DRIVE_LOW] = MUX_PIN_LOW,
                                          [MUX_DRIVE_HIGH] = MUX_PIN_HIGH };
    g_autoptr(GArray) settings = g_array_new(FALSE, FALSE, sizeof(PlainSetting));
    for (; *texts; texts++) {
        PlainSetting setting = { .number = 0 };
        if (!parse_adapter_pin_setting(call, *texts, &setting, error))
            return false;
        for (size_t i = 0; i < settings->len; i++) {
            const PlainSetting *earlier = &g_array_index(settings, PlainSetting, i);
            if (earlier->number == setting.number && earlier->drive != setting.drive)
                return mux_fail(error, MUX_ERROR_INPUT,
                                "The pin %s is given as both %s and %s\n"
                                "Give only one level.",
                                mux_adapter_pin_name(setting.number),
                                mux_drive_name(earlier->drive), mux_drive_name(setting.drive));
        }
        g_array_append_val(settings, setting);
    }
    for (size_t i = 0; i < settings->len; i++) {
        const PlainSetting setting = g_array_index(settings, PlainSetting, i);
        const MuxPinLevel before = call->adapter_pins->set[setting.number];
        const bool done =
            drive_adapter_pin(call, setting.number, setting.drive, levels[setting.drive], error);
        if (call->adapter_pins->set[setting.number] != before)
            mux_call_log_pin(call,
                             mux_adapter_pins_get_pin_state(call->adapter_pins, setting.number));
        if (!done)
            return false;
    }
    return true;
}

bool mux_handle_set_pins(MuxCall *call, GError **error)
{
    const char *const *texts = call->request->set_pins.settings;
    if (!call->board->name)
        return set_pins_without_board(call, texts, error);
    g_autoptr(GArray) settings = g_array_new(FALSE, FALSE, sizeof(MuxPinSetting));
    for (; *texts; texts++) {
        MuxPinSetting setting;
        if (!mux_board_parse_pin_setting(call->board, *texts, &setting, error))
            return false;
        g_array_append_val(settings, setting);
    }
    return mux_call_set_pins(call, settings, error);
}

bool mux_handle_release_pins(MuxCall *call, GError **error)
{
    MuxBus *bus = call->host->bus;
    const uint16_t held = mux_adapter_pins_get_held(call->adapter_pins);
    for (uint8_t number = 0; number < MUX_N_ADAPTER_PINS; number++)
        if (held >> number & 1 && !bus->class->drive_pin(bus, number, MUX_DRIVE_INPUT, error))
            return false;
    mux_call_record_released_pins(call, true);
    return true;
}

static bool read_adapter_pins(MuxCall *call, GError **error)
{
    MuxBus *bus = call->host->bus;
    uint16_t levels = 0;
    if (!bus->spare_pins || call->is_dry_run)
        return true;
    if (!bus->class->read_pins(bus, &levels, error))
        return false;
    for (size_t i = 0; i < MUX_N_ADAPTER_PINS; i++)
        if (bus->spare_pins >> i & 1)
            call->adapter_pins->read[i] = levels >> i & 1 ? MUX_PIN_HIGH : MUX_PIN_LOW;
    mux_call_update_pins_and_chips(call);
    return true;
}

static bool read_expander(MuxCall *call, const MuxDevice *device, bool reads_inputs, GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    if (reads_inputs)
        mux_plan_read_status(device->chip, device->path.address, false, batch);
    else
        mux_plan_read_registers(device->chip, device->path.address, false, batch);
    return mux_call_read_and_detect_power_loss(call, device, batch, error);
}

bool mux_call_read_pin(MuxCall *call, const MuxBoardPin *pin, GError **error)
{
    return pin->expander
               ? read_expander(call, get_expander(call, pin), pin->is_input, error)
               : mux_call_check_adapter_has_pin(call, pin, error) && read_adapter_pins(call, error);
}

/* Whether reading an earlier pin of the board has also given the level of this pin. If so, this pin
 * needs no read of its own. */
static bool shares_read_with_earlier_pin(const MuxBoard *board, const MuxBoardPin *pin)
{
    for (size_t i = 0; i < pin->index; i++) {
        const MuxBoardPin *earlier = board->pins->pdata[i];
        if (earlier->expander == pin->expander && earlier->is_input == pin->is_input)
            return true;
    }
    return false;
}

bool mux_handle_read_pins(MuxCall *call, GError **error)
{
    call->is_poll = call->request->read_pins.is_poll;
    if (!read_adapter_pins(call, error))
        return false;
    if (!call->is_poll) {
        for (size_t i = 0; i < call->board->pins->len; i++) {
            const MuxBoardPin *pin = call->board->pins->pdata[i];
            const bool needs_read = pin->expander && !get_expander(call, pin)->held_by &&
                                    !shares_read_with_earlier_pin(call->board, pin);
            if (needs_read && !mux_call_read_pin(call, pin, error))
                return false;
        }
    }
    call->reply->view = mux_host_make_board_view(call->host);
    return true;
}
