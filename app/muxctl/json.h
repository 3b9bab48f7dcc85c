/* The pieces that muxctl's JSON results share. `key` is NULL in an array, as in base/json.h. */
#pragma once

#include "base/json.h"
#include "i2c/txn.h"

/* Ends the outermost object and prints it. */
void mux_json_close_and_print(GString *json);
/* Prints a finished document to standard output, as one line. */
void mux_json_print(const GString *json);
/* Adds a transaction and its results, as an object. */
void mux_json_add_txn(GString *json, const char *key, const MuxTxn *txn);
/* Adds a transaction and its results, as an object that stays open for more members. */
void mux_json_begin_txn(GString *json, const char *key, const MuxTxn *txn);
/* Adds an error's code, cause and remedy, as an object. */
void mux_json_add_error(GString *json, const char *key, const GError *error);
