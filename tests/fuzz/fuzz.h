/* What the fuzz targets share. A target aborts when a reader breaks a promise. */
#pragma once

#include "chip/catalog.h"

/* Each fuzz-NAME.c defines it. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The shipped chips. */
MuxCatalog *fuzz_catalog(void);
/* A reader gives a result or an error that can be shown, and never both. */
void fuzz_check_result(bool succeeded, const GError *error);
/* Reads the bytes as a log or a capture and writes every format from it. What it read must come
 * back the same from a CSV log. */
void fuzz_read_log(const uint8_t *data, size_t size);
