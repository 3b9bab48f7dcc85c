/* The request and reply structs for every call of bench.h and boards.h. A call becomes a request,
 * which is handled in this process or sent through a socket to the holder. bench.h says what each
 * call does. */
#pragma once

#include "bench/bench.h"
#include "bench/memory-data.h"

/* The kinds of request. The comment on each kind says which member of MuxRequest it uses, and which
 * members of MuxReply it fills. */
typedef enum {
    MUX_REQUEST_CONFIGURE,
    MUX_REQUEST_LIST,       /* -> devices */
    MUX_REQUEST_ADD,        /* add */
    MUX_REQUEST_REMOVE,     /* remove */
    MUX_REQUEST_FORGET,     /* forget */
    MUX_REQUEST_SET_LABELS, /* set_labels */
    /* uses `resolve`; fills `devices` with one for each text, and then their bus switches */
    MUX_REQUEST_RESOLVE,
    MUX_REQUEST_RESOLVE_SEGMENT, /* uses `resolve`, with no texts; fills `via` */
    MUX_REQUEST_READ,            /* uses `read`; fills `devices` with one device */
    MUX_REQUEST_GET_FIELDS,      /* uses `get`; fills `devices` with one device */
    MUX_REQUEST_READ_STATUS,     /* uses `get`; fills `devices` with one device */
    MUX_REQUEST_READ_SETTINGS, /* uses `read_settings`; fills `devices` with one for each change */
    MUX_REQUEST_APPLY,  /* uses `apply`; fills `batch`, and `devices` with one for each change */
    MUX_REQUEST_UNDO,   /* uses `undo`; fills `batch`, and `devices` with one for each change */
    MUX_REQUEST_RESET,  /* uses `restore`; fills `batch` */
    MUX_REQUEST_RESEND, /* uses `restore`; fills `batch` */
    MUX_REQUEST_ACT,    /* uses `act`; fills `batch` */
    MUX_REQUEST_POWER_CYCLED,
    /* uses `run_script`; fills `batch` with the script's transactions and their results */
    MUX_REQUEST_RUN_SCRIPT,
    MUX_REQUEST_SCAN,         /* uses `scan`; fills `scans` */
    MUX_REQUEST_MARK,         /* mark */
    MUX_REQUEST_CHECK_WIRING, /* -> checks */
    MUX_REQUEST_LISTEN,       /* listen */
    MUX_REQUEST_OPEN_BOARD,   /* open_board */
    MUX_REQUEST_CLOSE_BOARD,
    MUX_REQUEST_GET_BOARD, /* -> view */
    MUX_REQUEST_READ_PINS, /* uses `read_pins`; fills `view` */
    MUX_REQUEST_SET_PINS,  /* set_pins */
    MUX_REQUEST_RELEASE_PINS,
    MUX_REQUEST_ROUTE, /* uses `route`; fills `batch`, and `devices` with the whole list */
    MUX_REQUEST_POWER_CYCLED_DEVICES, /* restore */
    MUX_REQUEST_RUN_SEQUENCE,         /* uses `run_sequence`; fills `operations` */
    MUX_REQUEST_SAMPLE,               /* uses `sample`; fills `samples` */
    MUX_REQUEST_DUMP,                 /* uses `dump`; fills `dump` */
    MUX_REQUEST_PROGRAM,              /* uses `program`; fills `programming` */
    MUX_N_REQUESTS
} MuxRequestKind;

/* A request does not own the objects that it points to. A pointer may be NULL only where its
 * comment says so. Lists of texts end with NULL. */

typedef struct {
    MuxDevice *device;
    bool replace;
} MuxAddRequest;

typedef struct {
    MuxDevice *device;
} MuxRemoveRequest;

typedef struct {
    bool keeps_added;
} MuxForgetRequest;

typedef struct {
    MuxDevice *device;
    GHashTable *labels;
} MuxSetLabelsRequest;

typedef struct {
    const char *const *texts;
    const char *via; /* or NULL */
} MuxResolveRequest;

typedef struct {
    MuxDevice *device;
    MuxReadFlags flags;
    uint32_t first_register, n_registers;
} MuxReadRequest;

typedef struct {
    MuxDevice *device;
    const char *const *fields; /* the ids of the fields; an empty list means all fields */
    bool clear;
} MuxGetRequest;

typedef struct {
    const GPtrArray *changes; /* of MuxChange */
    MuxSettingsFlags flags;
} MuxReadSettingsRequest;

typedef struct {
    const GPtrArray *changes; /* of MuxChange */
    MuxApplyFlags flags;
} MuxApplyRequest;

typedef struct {
    const GPtrArray *changes, *expected; /* of MuxChange */
} MuxUndoRequest;

typedef struct {
    const GPtrArray *devices; /* of MuxDevice */
    MuxApplyFlags flags;
} MuxRestoreRequest;

typedef struct {
    MuxDevice *device;
    const char *action;
    MuxApplyFlags flags;
} MuxActRequest;

typedef struct {
    const MuxScript *script;
    MuxSegment via;
    const GPtrArray *devices; /* of MuxDevice; or NULL */
    MuxScriptFlags flags;
} MuxRunScriptRequest;

typedef struct {
    MuxSegment via;
    MuxDevice *walk; /* or NULL */
} MuxScanRequest;

typedef struct {
    const char *note;
} MuxMarkRequest;

typedef struct {
    const GPtrArray *devices; /* of MuxDevice; or NULL */
    uint32_t limit_ms;
    int64_t glitch_ns;
} MuxListenRequest;

typedef struct {
    const char *path; /* absolute */
    bool replace;
} MuxOpenBoardRequest;

typedef struct {
    bool is_poll;
} MuxReadPinsRequest;

typedef struct {
    const char *const *settings;
} MuxSetPinsRequest;

typedef struct {
    const char *const *routes;
    MuxApplyFlags flags;
} MuxRouteRequest;

typedef struct {
    const char *name;
    bool is_dry_run;
} MuxRunSequenceRequest;

typedef struct {
    const GPtrArray *devices;  /* a list of MuxDevice; at least one */
    const char *const *fields; /* the id of one field for each device */
    bool is_burst;
} MuxSampleRequest;

typedef struct {
    MuxDevice *device;
    MuxCellRange range;
    bool in_bursts;
} MuxDumpRequest;

typedef struct {
    MuxDevice *device;
    uint32_t offset;
    GBytes *data;
    bool is_dry_run;
} MuxProgramRequest;

typedef struct {
    MuxRequestKind kind;
    uint32_t hz; /* the bus speed; 0 means the board's speed */
    bool stretch;
    const char *title; /* the title of the call's rows in the log; or NULL */
    union {
        MuxAddRequest add;
        MuxRemoveRequest remove;
        MuxForgetRequest forget;
        MuxSetLabelsRequest set_labels;
        MuxResolveRequest resolve;
        MuxReadRequest read;
        MuxGetRequest get;
        MuxReadSettingsRequest read_settings;
        MuxApplyRequest apply;
        MuxUndoRequest undo;
        MuxRestoreRequest restore;
        MuxActRequest act;
        MuxRunScriptRequest run_script;
        MuxScanRequest scan;
        MuxMarkRequest mark;
        MuxListenRequest listen;
        MuxOpenBoardRequest open_board;
        MuxReadPinsRequest read_pins;
        MuxSetPinsRequest set_pins;
        MuxRouteRequest route;
        MuxRunSequenceRequest run_sequence;
        MuxSampleRequest sample;
        MuxDumpRequest dump;
        MuxProgramRequest program;
    };
} MuxRequest;

/* The reply to a request. Initialise it with zeros. Some members may be filled even if the request
 * fails. */
typedef struct {
    uint32_t clock_hz;  /* the real SCL rate; set in every reply */
    GPtrArray *devices; /* of MuxDevice */
    GPtrArray *batch;   /* of MuxTxn */
    GPtrArray *checks;  /* of MuxCheck */
    GArray *scans;      /* of MuxScan */
    MuxSegment via;
    MuxBoardView *view;
    GPtrArray *operations; /* of MuxOperation */
    GArray *samples;       /* of MuxSample */
    MuxDump *dump;
    MuxProgramResult *programming;
} MuxReply;

void mux_reply_clear(MuxReply *reply);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxReply, mux_reply_clear)

/* Carries out a request, in this process or in the adapter's holder. */
bool mux_bench_call(MuxBench *bench, const MuxRequest *request, MuxReply *reply, GError **error);
/* Carries out a request, at the bus speed that this client has configured. `reply` may be NULL. */
bool mux_bench_call_at_client_speed(MuxBench *bench, MuxRequest request, MuxReply *reply,
                                    GError **error);

typedef struct {
    bool (*call)(MuxBench *bench, const MuxRequest *request, MuxReply *reply, GError **error);
    MuxBench *(*share)(MuxBench *bench, const MuxBenchClient *client);
    /* Frees the subclass's own resources, but not `bench` itself. */
    void (*close)(MuxBench *bench);
} MuxBenchClass;

/* The base class of a bench, local or remote. A subclass has this struct as its first member, and
 * allocates it with g_new0. */
struct MuxBench {
    const MuxBenchClass *class;
    MuxCatalog *catalog;
    MuxBenchClient client;
    MuxBenchInfo info;
    uint32_t hz;
    bool stretch;
};
