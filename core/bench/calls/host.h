/* A bench in this process: its clients, their turns, its bus and its parts. */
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
    uint32_t told_hz;    /* the speed limit that it was last told of */
    GHashTable *told;    /* notices that it gets only once */
    size_t burst_rounds; /* the most rounds of its next burst of samples; 0 before the first */
    GHashTable *sample_warnings; /* a warning's key -> when its cause was last seen, in µs */
} MuxHostClient;

/* The reads before the latest change, while no other kind of call has come. */
typedef struct {
    MuxPath path;
    char *text; /* or NULL */
    int64_t time_us;
} MuxRecentReads;

/* When the polls of one device next read registers, and how many they have read. */
typedef struct {
    MuxPath path;
    int64_t next_us;
    size_t count;
} MuxPollTurn;

struct MuxHost {
    const MuxConnector *connector; /* NULL if there is no adapter */
    MuxCatalog *catalog;
    char *id, *folder;

    GMutex clients_lock;
    GPtrArray *clients; /* of MuxHostClient */

    /* Calls take turns in the order in which they came. */
    GMutex turn_lock;
    GCond turn_changed;
    GQueue turns;    /* of MuxHostClient */
    int folder_lock; /* keeps other programs out during a turn */

    /* The rest belongs to whoever has the turn. */
    MuxHostClient *caller;
    MuxBus *bus; /* NULL until it is needed, and while listening */
    uint32_t set_hz, last_group;
    bool is_listening;
    bool lines_were_free; /* a batch has run since a line was last held low */
    bool user_selected;   /* the user has made it change a bus switch, so polls may too */
    GError *closed;       /* why the adapter has gone, or NULL */
    bool is_quiet;        /* the caller gets no notices */
    MuxAdapterPins pins;
    MuxBoard *board; /* as mux_host_get_board last gave it */
    uint32_t board_serial;
    MuxBoard *told_board; /* the open board that the bus was last told of; or NULL */
    bool has_told_bus;
    MuxInventory *inventory;
    MuxKnowledge *knowledge;
    MuxRecentReads recent_reads;
    GHashTable *poll_turns;       /* MuxPath -> MuxPollTurn */
    GHashTable *last_channels;    /* the path of a bus switch -> a record of held-line.c */
    GPtrArray *published;         /* of MuxDevice: the list as the clients last heard it */
    MuxBoardView *published_view; /* the board as they last heard it; or NULL */
};

/* Makes a host with no client. `connector` may be NULL. */
MuxHost *mux_host_new(const MuxConnector *connector, MuxCatalog *catalog, const char *id);
MuxHostClient *mux_host_add_client(MuxHost *host, const MuxBench *bench);
/* The host is freed with its last client. */
void mux_host_remove_client(MuxHostClient *client);

/* Waits for the client's turn. It fails if the client is cancelled meanwhile, or if another program
 * keeps the state folder locked. */
bool mux_host_take_turn(MuxHostClient *client, GError **error);
/* Waits for the turn, and goes on even without the folder's lock: for work that has begun. */
void mux_host_resume_turn(MuxHostClient *client);
void mux_host_end_turn(MuxHost *host);

/* Each of the rest is called during a turn. */

/* Tells the caller something, though nothing failed. */
void mux_host_notify(MuxHost *host, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Tells the caller `text`, unless it was told that before. */
void mux_host_notify_once(MuxHost *host, const char *text);
void mux_host_pass_on_bus_notices(MuxHost *host);

/* These tell the caller, and the clients that hear all. */
void mux_host_notify_entry(MuxHost *host, const MuxEntry *entry);
void mux_host_notify_applied(MuxHost *host, const char *title, GPtrArray *undo, GPtrArray *redo);
void mux_host_notify_devices(MuxHost *host, GPtrArray *devices);
void mux_host_notify_board(MuxHost *host, const MuxBoardView *view);
/* Tells of the list of devices and of the board, if they have changed. */
void mux_host_publish(MuxHost *host);

/* Returns the open board, or else the list as a board with no name. The host keeps it. */
MuxBoard *mux_host_get_board(MuxHost *host);
/* Free the result. */
MuxBoardView *mux_host_make_view(MuxHost *host);
/* Returns a copy of each device on the list. Unref the result. */
GPtrArray *mux_host_list_devices(MuxHost *host);
/* Returns a copy of what is known of `chip` at `path`, with its name and labels. Unref it. */
MuxDevice *mux_host_peek(MuxHost *host, const MuxChip *chip, const MuxPath *path);

MuxPollTurn *mux_host_get_poll_turn(MuxHost *host, const MuxPath *path);

/* Claims the adapter, unless that was done. */
bool mux_host_open_bus(MuxHost *host, GError **error);
/* Closes the bus for good, and tells all clients. */
void mux_host_close(MuxHost *host, const GError *why);
/* Returns a MuxBusChip for each chip that the bus itself knows of. Unref the result. */
GArray *mux_host_list_bus_chips(MuxHost *host);
