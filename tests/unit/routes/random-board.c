#include "random-board.h"

#include "fake/shorthand.h"

#define MAX_BLOCKERS 2

typedef struct {
    int flag, level; /* it blocks while the flag has this level */
    int only_pin, forced_pin;
    bool passes_on;
} Blocker;

/* It takes two of the chip's pins. Codes 0 and 1 select them, and code 2 is the mute. In a mixer,
 * bits 0 and 1 select them. */
typedef struct {
    bool is_mixer, has_mute;
    int pins[2];
    int n_blockers;
    Blocker blockers[MAX_BLOCKERS];
} Route;

/* A board input, a route of an earlier chip or of the same one, or nothing. */
typedef struct {
    int input, chip, route;
} Feed;

typedef struct {
    Route routes[N_ROUTES];
    Feed feeds[N_PINS];
    int n_flags;
    bool has_rule; /* its two routes must not both take pin 1 */
} Chip;

struct RandomBoard {
    Chip chips[N_CHIPS];
    Feed outputs[N_OUTPUTS];
    bool is_plain;
    GString *text;
    Routing *routing;
};

static int pick(GRand *random, int count)
{
    return g_rand_int_range(random, 0, count);
}

static bool one_in(GRand *random, int count)
{
    return pick(random, count) == 0;
}

/* Making one */

static Route make_route(GRand *random, int index, int n_flags, bool is_plain)
{
    Route route = { .is_mixer = !is_plain && one_in(random, 4),
                    .has_mute = one_in(random, 2),
                    .pins = { index, index + 1 },
                    .n_blockers = pick(random, n_flags + 1) };
    const int first_flag = pick(random, N_FLAGS);
    for (int i = 0; i < route.n_blockers; i++) {
        const bool forces = !is_plain && i == 0 && !route.is_mixer && one_in(random, 5);
        route.blockers[i] = (Blocker){
            .flag = (first_flag + i) % n_flags,
            .level = pick(random, 2),
            .only_pin = !forces && one_in(random, 4) ? route.pins[pick(random, 2)] : NOTHING,
            .forced_pin = forces ? route.pins[pick(random, 2)] : NOTHING,
            .passes_on = one_in(random, 2),
        };
    }
    return route;
}

static Feed make_feed(GRand *random, int chip, int pin)
{
    if (pin == N_PINS - 1 && one_in(random, 3))
        return (Feed){ .input = NOTHING, .chip = chip, .route = 0 };
    if (chip > 0 && !one_in(random, 3))
        return (
            Feed){ .input = NOTHING, .chip = pick(random, chip), .route = pick(random, N_ROUTES) };
    const int connected = chip == 0 ? pin : pick(random, N_INPUTS);
    return (Feed){ .input = chip > 0 && one_in(random, 3) ? NOTHING : connected, .chip = NOTHING };
}

static void print_route(GString *out, const Route *route, int index)
{
    g_string_append_printf(out, "  f%d:\n    route: all\n    register: %d\n    bits: 1:0\n", index,
                           index);
    g_string_append_printf(out, "    %s: [p%d, p%d", route->is_mixer ? "any_of" : "values",
                           route->pins[0], route->pins[1]);
    if (route->is_mixer)
        g_string_append(out, "]\n");
    else
        g_string_append_printf(out, ", %s, prohibited]\n", route->has_mute ? "mute" : "prohibited");
    for (int i = 0; i < route->n_blockers; i++) {
        const Blocker *blocker = &route->blockers[i];
        g_string_append_printf(out, "%s      - {when: f%d=%s, passes_on: %s",
                               i == 0 ? "    blocked_by:\n" : "", N_ROUTES + blocker->flag,
                               blocker->level ? "on" : "off",
                               blocker->passes_on ? "true" : "false");
        if (blocker->only_pin != NOTHING)
            g_string_append_printf(out, ", input: p%d", blocker->only_pin);
        if (blocker->forced_pin != NOTHING)
            g_string_append_printf(out, ", forces: p%d", blocker->forced_pin);
        g_string_append(out, "}\n");
    }
}

static bool can_mute(const Route *route)
{
    return route->has_mute && !route->is_mixer;
}

static const MuxChip *describe_chip(RandomBoard *board, int index)
{
    static unsigned count;
    const Chip *chip = &board->chips[index];
    g_autoptr(GString) out = g_string_new(NULL);
    g_string_append_printf(out, "format: 2\nid: random%u\naddress: 0x2%d\nwrite: register\n",
                           count++, index);
    g_string_append(out, "matrix:\n  all:\n    kind: analog\n    inputs:\n");
    for (int pin = 0; pin < N_PINS; pin++)
        g_string_append_printf(out, "      p%d:%s\n", pin,
                               chip->feeds[pin].chip == index ? " {from: f0}" : "");
    if (can_mute(&chip->routes[0]) || can_mute(&chip->routes[1]))
        g_string_append(out, "      mute:\n");
    g_string_append(out, "fields:\n");
    for (int i = 0; i < N_ROUTES; i++)
        print_route(out, &chip->routes[i], i);
    for (int i = N_ROUTES; i < N_FIELDS; i++)
        g_string_append_printf(out, "  f%d: {register: %d, bits: 0}\n", i, i);
    if (chip->has_rule)
        g_string_append_printf(out, "prohibited:\n  - {when: [f0%s=p1, f1%s=p1], why: too much}\n",
                               chip->routes[0].is_mixer ? "+" : "",
                               chip->routes[1].is_mixer ? "+" : "");
    g_string_append(board->text, out->str);
    return chip_described(out->str);
}

static void print_wiring(const RandomBoard *board, GString *out)
{
    g_autoptr(GString) links = g_string_new(NULL);
    g_string_append(out, "  spare: {chip: adg728, address: 0x4c}\ninputs:\n");
    for (int input = 0; input < N_INPUTS; input++) {
        /* The spare chip gives each input somewhere to go. */
        g_string_append_printf(out, "  i%d: {to: [spare.s%d", input, input + 1);
        for (int n = 0; n < N_CHIPS * N_PINS; n++)
            if (board->chips[n / N_PINS].feeds[n % N_PINS].input == input)
                g_string_append_printf(out, ", c%d.p%d", n / N_PINS, n % N_PINS);
        g_string_append(out, "]}\n");
    }
    for (int n = 0; n < N_CHIPS * N_PINS; n++) {
        const Feed feed = board->chips[n / N_PINS].feeds[n % N_PINS];
        if (feed.chip != NOTHING && feed.chip != n / N_PINS)
            g_string_append_printf(links, "  - {from: c%d.f%d, to: c%d.p%d}\n", feed.chip,
                                   feed.route, n / N_PINS, n % N_PINS);
    }
    g_string_append_printf(out, "%s%soutputs:\n", links->len ? "links:\n" : "", links->str);
    for (int i = 0; i < N_OUTPUTS; i++)
        g_string_append_printf(out, "  o%d: {from: c%d.f%d}\n", i, board->outputs[i].chip,
                               board->outputs[i].route);
}

RandomBoard *random_board_new(GRand *random)
{
    RandomBoard *board = g_new0(RandomBoard, 1);
    board->is_plain = one_in(random, 3);
    board->text = g_string_new(NULL);
    g_autoptr(GString) file = g_string_new("format: 1\nboard: Random\ndevices:\n");
    const int chip_with_most_flags = pick(random, N_CHIPS);
    for (int i = 0; i < N_CHIPS; i++) {
        Chip *chip = &board->chips[i];
        chip->n_flags = i == chip_with_most_flags ? N_FLAGS : pick(random, N_FLAGS);
        chip->has_rule = one_in(random, 5);
        for (int k = 0; k < N_ROUTES; k++)
            chip->routes[k] = make_route(random, k, chip->n_flags, board->is_plain);
        for (int pin = 0; pin < N_PINS; pin++)
            chip->feeds[pin] = make_feed(random, i, pin);
        g_string_append_printf(file, "  c%d: {chip: \"%s\", address: 0x2%d}\n", i,
                               describe_chip(board, i)->path, i);
    }
    for (int i = 0; i < N_ROUTES; i++)
        board->outputs[i] = (Feed){ .chip = N_CHIPS - 1, .route = i };
    board->outputs[N_ROUTES] = (Feed){ .chip = N_CHIPS - 2, .route = pick(random, N_ROUTES) };
    print_wiring(board, file);
    g_string_append(board->text, file->str);
    board->routing = routing_new(file->str);
    return board;
}

void random_board_free(RandomBoard *board)
{
    routing_free(board->routing);
    g_string_free(board->text, TRUE);
    g_free(board);
}

Routing *random_board_get_routing(const RandomBoard *board)
{
    return board->routing;
}

const char *random_board_get_text(const RandomBoard *board)
{
    return board->text->str;
}

bool random_board_is_plain(const RandomBoard *board)
{
    return board->is_plain;
}

/* Its states */

static int count_codes(const Chip *chip, int field)
{
    if (field >= N_ROUTES)
        return field - N_ROUTES < chip->n_flags ? 2 : 1;
    if (chip->routes[field].is_mixer)
        return 4;
    return chip->routes[field].has_mute ? 3 : 2;
}

bool random_board_step(const RandomBoard *board, Codes *codes)
{
    for (int chip = 0; chip < N_CHIPS; chip++) {
        for (int field = 0; field < N_FIELDS; field++) {
            if (++codes->codes[chip][field] < count_codes(&board->chips[chip], field))
                return true;
            codes->codes[chip][field] = 0;
        }
    }
    return false;
}

Codes random_board_pick_codes(const RandomBoard *board, GRand *random)
{
    Codes codes;
    do {
        for (int chip = 0; chip < N_CHIPS; chip++)
            for (int field = 0; field < N_FIELDS; field++)
                codes.codes[chip][field] = pick(random, count_codes(&board->chips[chip], field));
    } while (random_board_is_prohibited(board, &codes));
    return codes;
}

static bool selects(const Route *route, int code, int pin)
{
    const int position = pin - route->pins[0];
    return route->is_mixer ? (code & (1 << position)) != 0 : code == position;
}

bool random_board_is_prohibited(const RandomBoard *board, const Codes *codes)
{
    for (int i = 0; i < N_CHIPS; i++) {
        const Chip *chip = &board->chips[i];
        if (chip->has_rule && selects(&chip->routes[0], codes->codes[i][0], 1) &&
            selects(&chip->routes[1], codes->codes[i][1], 1))
            return true;
    }
    return false;
}

void random_board_put_codes(const RandomBoard *board, const Codes *codes)
{
    for (int chip = 0; chip < N_CHIPS; chip++) {
        const MuxDevice *device = board->routing->matched->pdata[chip];
        for (int field = 0; field < N_FIELDS; field++)
            mux_state_set_register(device->state, (size_t)field,
                                   (uint32_t)codes->codes[chip][field], MUX_SOURCE_READ);
    }
}

Codes random_board_get_codes(const RandomBoard *board)
{
    Codes codes;
    for (int chip = 0; chip < N_CHIPS; chip++) {
        const MuxDevice *device = board->routing->matched->pdata[chip];
        for (int field = 0; field < N_FIELDS; field++)
            codes.codes[chip][field] = (int)mux_state_get_register(device->state, (size_t)field);
    }
    return codes;
}

/* The model */

typedef struct {
    uint64_t hash;
    unsigned switches;
    bool is_inside, is_cut;
} Trail;

static void follow(const RandomBoard *board, const Codes *codes, Feed at, Trail trail,
                   Arrival *arrival)
{
    const Route *route = &board->chips[at.chip].routes[at.route];
    const int *own = codes->codes[at.chip];
    for (int pin = route->pins[0]; pin <= route->pins[1]; pin++) {
        bool is_selected = selects(route, own[at.route], pin);
        bool is_forced = false;
        Trail next = trail;
        for (int i = 0; i < route->n_blockers; i++) {
            const Blocker *blocker = &route->blockers[i];
            if (trail.is_inside && !blocker->passes_on)
                continue;
            arrival->fields_met |= get_field_bit(at.chip, N_ROUTES + blocker->flag);
            if (own[N_ROUTES + blocker->flag] != blocker->level)
                continue;
            if (blocker->forced_pin != NOTHING) {
                is_forced = true;
                is_selected = blocker->forced_pin == pin;
            } else if (blocker->only_pin == NOTHING || blocker->only_pin == pin) {
                next.is_cut = true;
            }
        }
        const unsigned own_switch = is_forced ? 0 : get_field_bit(at.chip, at.route);
        arrival->fields_met |= own_switch;
        if (!is_selected)
            continue;
        const Feed feed = board->chips[at.chip].feeds[pin];
        next.hash = (trail.hash + (unsigned)(1 + pin + N_PINS * (at.route + N_ROUTES * at.chip))) *
                    UINT64_C(0x9e3779b97f4a7c15);
        next.switches |= own_switch;
        next.is_inside = feed.chip == at.chip;
        if (feed.chip != NOTHING) {
            follow(board, codes, feed, next, arrival);
        } else if (feed.input != NOTHING && !next.is_cut) {
            arrival->inputs |= 1U << (unsigned)feed.input;
            arrival->paths ^= next.hash;
            arrival->switches |= next.switches;
        }
    }
}

Arrival random_board_follow(const RandomBoard *board, const Codes *codes, int output)
{
    Arrival arrival = { 0 };
    follow(board, codes, board->outputs[output], (Trail){ 0 }, &arrival);
    return arrival;
}
