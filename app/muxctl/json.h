/* Helpers for writing muxctl's JSON results. Pass NULL as `key` to add an item to an array. */
#pragma once

#include "base/json.h"
#include "i2c/txn.h"

/* Ends the outermost object and prints it. */
void mux_json_close_and_print(GString *json);
/* Prints a finished document to standard output, as one line. */
void mux_json_print(const GString *json);
/* Adds a transaction and its results, as an object. */
void mux_json_add_txn(GString *json, const char *key, const MuxTxn *txn);
/* Adds a transaction and its results as a JSON object, and leaves that object open for more
 * keys. */
void mux_json_begin_txn(GString *json, const char *key, const MuxTxn *txn);
/* Adds an error's code, cause and remedy, as an object. */
void mux_json_add_error(GString *json, const char *key, const GError *error);
