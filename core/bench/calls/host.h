/* The host is the bench inside the program that holds the adapter. It owns the bus and the stored
 * state, and lets its clients make calls one at a time. */
#pragma once

#include "bench/parts/inventory.h"
#include "bench/parts/knowledge.h"
#include "bench/parts/pin-levels.h"
#include "bench/request.h"

typedef struct MuxHost MuxHost;

/* One client's handle. */
typedef struct {
    MuxBench bench;
    MuxHost *host;
    /* the speed limit that the client was last told about, so that it is not told twice */
    uint32_t told_hz;
    GHashTable *told; /* the notices that the client has already got; each is sent only once */
    /* how many samples of each field this client's next burst may take; 0 before its first burst */
    size_t burst_rounds;
    /* for each warning, the time in µs at which its cause was last seen */
    GHashTable *sample_warnings;
} MuxHostClient;

/* The registers that were read just before the latest change. A change that follows at once can
 * skip the same reads. Any other kind of call clears this record. */
typedef struct {
    MuxPath path;
    char *text; /* or NULL */
    int64_t time_us;
} MuxRecentReads;

/* The data for polling one device: the earliest time of the next read of a control register, and a
 * counter that chooses which register. */
typedef struct {
    MuxPath path;
    int64_t next_us;
    size_t count;
} MuxPollTurn;

struct MuxHost {
    const MuxTransport *transport; /* NULL if there is no adapter */
    MuxCatalog *catalog;
    char *id, *folder;

    GMutex clients_lock;
    GPtrArray *clients; /* of MuxHostClient */

    /* Only one call runs at a time. Clients get their turns in the order in which they asked. */
    GMutex turn_lock;
    GCond turn_changed;
    GQueue turns; /* of MuxHostClient */
    /* a file lock on the state folder; it keeps other programs out while a call runs */
    int folder_lock;

    /* The client whose call is running now. Only that client may use the members below. */
    MuxHostClient *caller;
    MuxBus *bus; /* NULL before the adapter is first needed, and while listening */
    uint32_t set_hz, last_group;
    bool is_listening;
    /* true if a batch has succeeded since SCL or SDA was last found stuck low */
    bool lines_were_free;
    /* true once the user has changed a bus switch channel. Before that, polls must not write to any
     * bus switch. */
    bool user_selected;
    GError *closed; /* the error with which the adapter was lost, or NULL */
    bool is_quiet;  /* if true, the calling client gets no notices */
    MuxAdapterPins pins;
    MuxBoard *board; /* the board that mux_host_get_board returned last */
    uint32_t board_serial;
    MuxBoard *told_board; /* the board that was last passed to the simulator; or NULL */
    bool has_told_bus;
    MuxInventory *inventory;
    MuxKnowledge *knowledge;
    MuxRecentReads recent_reads;
    GHashTable *poll_turns; /* for each polled device, by MuxPath, a MuxPollTurn */
    /* for each bus switch, by path: the channels that it last had on; see held-line.c */
    GHashTable *last_channels;
    GPtrArray *published;         /* a list of MuxDevice: the list that the clients last got */
    MuxBoardView *published_view; /* the board that the clients last got; or NULL */
};

/* Makes a host with no client. `transport` may be NULL. */
MuxHost *mux_host_new(const MuxTransport *transport, MuxCatalog *catalog, const char *id);
MuxHostClient *mux_host_add_client(MuxHost *host, const MuxBench *bench);
/* Removes a client. Removing the last client frees the host. */
void mux_host_remove_client(MuxHostClient *client);

/* Waits for the client's turn. It fails if the client is cancelled meanwhile, or if another program
 * keeps the state folder locked. */
bool mux_host_wait_for_turn_on_bench(MuxHostClient *client, GError **error);
/* Waits for another turn, to finish work that has already begun. Unlike
 * mux_host_wait_for_turn_on_bench, it does not fail if the state folder cannot be locked. */
void mux_host_wait_for_turn_again(MuxHostClient *client);
void mux_host_end_turn_on_bench(MuxHost *host);

/* A client may call the functions below only while it has its turn on the host. */

/* Sends a note or a warning to the caller. */
void mux_host_notify(MuxHost *host, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Sends the note `text` to the caller, unless the caller has had that note before. */
void mux_host_notify_once(MuxHost *host, const char *text);
void mux_host_pass_on_bus_notices(MuxHost *host);

/* These functions send an event to the client whose call is running. They also send it to each
 * client that has set `hears_all`. */
void mux_host_notify_entry(MuxHost *host, const MuxEntry *entry);
void mux_host_notify_changes_applied(MuxHost *host, const char *title, GPtrArray *undo,
                                     GPtrArray *redo);
void mux_host_notify_devices(MuxHost *host, GPtrArray *devices);
void mux_host_notify_board(MuxHost *host, const MuxBoardView *view);
/* Sends the list of devices and the board to the clients, if they have changed. */
void mux_host_publish_changes(MuxHost *host);

/* Returns the open board. If no board file is open, it returns an unnamed board that is made from
 * the list of devices. The host owns it. */
MuxBoard *mux_host_get_board(MuxHost *host);
/* Returns a snapshot of the board and its pins. Free the result. */
MuxBoardView *mux_host_make_board_view(MuxHost *host);
/* Returns a copy of each device on the list. Unref the result. */
GPtrArray *mux_host_list_devices(MuxHost *host);
/* Returns a new device for `chip` at `path`, with its known state, its name and its labels. Unref
 * it. */
MuxDevice *mux_host_copy_known_device(MuxHost *host, const MuxChip *chip, const MuxPath *path);

MuxPollTurn *mux_host_get_poll_schedule_of_device(MuxHost *host, const MuxPath *path);

/* Opens the adapter, if it is not open yet. */
bool mux_host_open_bus(MuxHost *host, GError **error);
/* Closes the bus permanently, and tells all clients. */
void mux_host_close(MuxHost *host, const GError *why);
/* Returns a MuxBusChip for each chip on the simulated board. For a real adapter the list is empty.
 * Unref the result. */
GArray *mux_host_list_simulated_chips(MuxHost *host);
